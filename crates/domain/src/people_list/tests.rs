//! Seeded properties of the list reader.

use fastrand::Rng;
use staffroom_platform::pasted::EmailOrId;
use staffroom_platform::pasted::noise::noise;

use super::*;

const NAMES: &[&str] = &["Ola", "Diaz, Ola", "Zoë O'Brien", "山田 太郎", "Ek, Jon A."];
const NOTES: &[&str] = &[
    "",
    "7",
    "late; twice",
    "27\" screen",
    "see\nbelow",
    "a,b\tc",
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn addresses(rng: &mut Rng) -> Vec<String> {
    let address = |n| format!("{}{n}@example.com", pick(rng, &["ola", "o.d+", "o'b_"]));
    (0..5).map(address).collect()
}

fn assert_names(file: &[u8], emails: Vec<String>) {
    let named = |email| Listed::Named(EmailOrId::Email(email), None);
    let expected = Ok(emails.into_iter().map(named).collect());
    assert_eq!(read(file), expected, "{}", String::from_utf8_lossy(file));
}

#[test]
fn any_table_gives_back_its_email_column() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let emails = addresses(&mut rng);
        let mut columns = ["Email", "Name", "Note", "Email 2", "Reported by"];
        rng.shuffle(&mut columns);
        let mut writer = csv::WriterBuilder::new()
            .delimiter(pick(&mut rng, &[",", ";", "\t"]).as_bytes()[0])
            .quote_style([csv::QuoteStyle::Always, csv::QuoteStyle::Necessary][rng.usize(..2)])
            .terminator([csv::Terminator::CRLF, csv::Terminator::Any(b'\n')][rng.usize(..2)])
            .from_writer(
                pick(&mut rng, &["", "\u{feff}", "Spam report\n\n"])
                    .as_bytes()
                    .to_vec(),
            );
        writer.write_record(columns).unwrap();
        for email in &emails {
            let cells = columns.map(|column| match column {
                "Email" => email,
                "Name" => pick(&mut rng, NAMES),
                "Note" => pick(&mut rng, NOTES),
                _ => pick(&mut rng, &["", "other@example.org"]),
            });
            writer.write_record(cells).unwrap();
        }
        assert_names(&writer.into_inner().unwrap(), emails);
    }
}

#[test]
fn any_line_from_a_mail_program_gives_back_its_addresses() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1_000 {
        let emails = addresses(&mut rng);
        let separator = pick(&mut rng, &[", ", "; ", ",", ",\r\n ", ";\n", "\n"]);
        let mut line = pick(&mut rng, &["", "To: "]).to_owned();
        for email in &emails {
            let name = pick(&mut rng, NAMES);
            line += &match rng.usize(..5) {
                0 => format!("\"{name}\" <{email}>"),
                1 => format!("{name} <{email}>"),
                2 => format!("{email} ({name})"),
                3 => format!("{name} <{email}<mailto:{email}>>"),
                _ => email.clone(),
            };
            line += separator;
        }
        assert_names(line.as_bytes(), emails);
    }
}

/// A bulk action must never reach someone whom the list does not spell out.
#[test]
fn any_bytes_are_refused_or_give_only_what_they_spell() {
    let mut rng = Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..5_000 {
        let mut file = noise(&mut rng, 30)
            .replace(['\0', '%', '\u{200b}', '\u{202e}', '\u{1160}', 'ـ'], "")
            .into_bytes();
        if rng.usize(..10) == 0 {
            file.insert(rng.usize(..=file.len()), rng.u8(..));
        }
        let text = decode(&file)
            .map(|text| text.replace('"', ""))
            .unwrap_or_default();
        let listed = match read(&file) {
            Ok(listed) => listed,
            Err(error) => {
                assert_eq!(error.code, ErrorCode::Invalid, "{text:?}");
                continue;
            }
        };
        accepted += 1;
        assert!(!listed.is_empty(), "{text:?}");
        assert_eq!(HashSet::<&Listed>::from_iter(&listed).len(), listed.len());
        for one in listed {
            match one {
                Listed::Unreadable(shown) => assert!(shown.chars().count() <= 320),
                Listed::Named(EmailOrId::Id(id), _) => assert!(text.contains(&id), "{text:?}"),
                Listed::Named(EmailOrId::Email(email), _) => {
                    let is_respelled =
                        !email.is_ascii() || email.contains("xn--") || !text.is_ascii();
                    assert!(
                        is_respelled || text.to_lowercase().contains(&email),
                        "{text:?}"
                    );
                }
            }
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn reading_stops_past_the_limit() {
    for separator in ["\n", " "] {
        let list: String = (0..25_000)
            .map(|n| format!("{n}@a.test{separator}"))
            .collect();
        let error = read(list.as_bytes()).unwrap_err();
        assert!(error.message.contains("more than 20,000"), "{error}");
    }
}

#[test]
fn a_long_cell_is_read_whole_or_reported() {
    let emails: Vec<String> = (0..1_000).map(|n| format!("{n}@example.com")).collect();
    let line = emails.join(" ");
    assert_names(line.as_bytes(), emails);
    let listed = read(format!("dan@example.com\n{line} and more").as_bytes()).unwrap();
    assert!(
        matches!(listed[..], [Listed::Named(..), Listed::Unreadable(_)]),
        "{listed:?}"
    );
}
