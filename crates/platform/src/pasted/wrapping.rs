//! Removes what surrounds a value: quotes, labels, bullets, links and invisible characters.

use percent_encoding::percent_decode_str;
use staffroom_model::text::is_user_id;
use unicode_normalization::char::is_combining_mark;

use crate::fold::fold;

/// Labels that say only what the value is. After any other, such as "From" or "Cc", it may be
/// someone else's. They are compared folded, by their letters alone.
#[rustfmt::skip]
const LABELS: &[&str] = &[
    "email", "emails", "mail", "emailaddress", "primaryemail", "useremail", "address",
    "id", "userid", "clerkid", "user", "customer", "account", "login",
    "to", "an", "a", "para", "aan",
    "emailadresse", "emailadres", "adresseemail", "courriel", "correo", "correoelectronico",
    "epost", "eposta", "sahkoposti", "почта", "элпочта", "электроннаяпочта", "кому",
    "メール", "メールアドレス", "邮箱", "电子邮件", "電子郵件", "이메일", "ईमेल",
    "البريدالإلكتروني", "ایمیل", "אימייל", "דואל",
];
const MAX_LABEL_BYTES: usize = 64;

/// Removes invisible characters, and turns full-width ASCII into plain ASCII.
pub fn visible(text: &str) -> String {
    // Folding drops exactly the characters that cannot be seen, but for combining marks.
    let is_visible =
        |c: &char| c.is_ascii() || is_combining_mark(*c) || !fold(&c.to_string()).is_empty();
    let narrowed = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        other => other,
    };
    text.chars().filter(is_visible).map(narrowed).collect()
}

/// Trims the spaces, quotes and punctuation around a value.
pub fn unwrapped(text: &str) -> &str {
    let is_wrapping =
        |c: char| c.is_whitespace() || c.is_control() || "\"'`“”„‘’«»‹›「」『』,;،؛、".contains(c);
    let mut text = text.trim_matches(is_wrapping);
    // After an address or an id these end a sentence. Elsewhere they are part of what is sought.
    if text.contains(['@', '_']) {
        text = text.trim_end_matches(['.', '!', '?', '。', '؟']);
    }
    if text.starts_with('*') && text.ends_with('*') {
        text = text.trim_matches('*');
    }
    text.trim_matches(is_wrapping)
}

/// A short label and its value, as in `Name: Noor`.
pub fn split_label(text: &str) -> Option<(&str, &str)> {
    let (label, value) = text.split_once([':', '：'])?;
    let is_label = label.len() <= MAX_LABEL_BYTES
        && label.contains(char::is_alphabetic)
        && !label.contains(|c: char| c.is_numeric() || "@<".contains(c))
        && !value.starts_with("//");
    is_label.then_some((label, value))
}

pub fn unlabelled(text: &str) -> &str {
    let is_known = |(label, _): &(&str, &str)| {
        let letters = fold(label).replace(|c: char| !c.is_alphabetic(), "");
        let is_it =
            |known: &&str| *known == letters || !letters.is_ascii() && fold(known) == letters;
        LABELS.iter().any(is_it)
    };
    split_label(text)
        .filter(is_known)
        .map_or(text, |(_, value)| value)
}

pub fn without_bullet(text: &str) -> &str {
    let is_bullet = |word: &str| {
        let number = word.strip_suffix(['.', ')']);
        matches!(word, "-" | "*" | "•" | "–" | ">")
            || number.is_some_and(|number| number.parse::<u32>().is_ok())
    };
    match text.trim_start().split_once(' ') {
        Some((word, rest)) if is_bullet(word) => rest,
        _ => text,
    }
}

/// The address or number in a `mailto:` or `tel:` link, or the user id in a web address.
pub fn link_target(text: &str) -> Option<String> {
    if let Some((scheme, rest)) = text.split_once(':')
        && ["mailto", "tel", "smtp"].contains(&scheme.to_ascii_lowercase().as_str())
    {
        let target = rest.split('?').next().unwrap_or_default();
        let target = percent_decode_str(target).decode_utf8_lossy();
        return Some(target.trim().to_owned());
    }
    let is_web_address = text.contains('/') && !text.contains([' ', '\n', ',', ';']);
    let mut segments = text.split(['/', '?', '#', '=', '&']);
    let id = segments.find(|segment| is_web_address && is_user_id(segment));
    id.map(str::to_owned)
}
