//! Lists as people save them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::support::*;

async fn upload(site: &Site, file: &[u8]) -> Reply {
    site.ada()
        .call(
            "preview_bulk",
            &[("action", "ban"), ("file", &STANDARD.encode(file))],
        )
        .await
}

/// For each item, whom it matched, or else its state.
async fn read(site: &Site, file: &[u8]) -> Vec<String> {
    let reply = upload(site, file).await;
    assert_eq!(reply.status, 200, "{}", reply.body);
    let detail = site
        .ada()
        .ok("get_bulk", &[("id", &reply.json()["bulk"].to_string())])
        .await;
    let items = detail["items"]["rows"].as_array().unwrap().iter();
    let name = |item: &Value| {
        item["person"]["id"]
            .as_str()
            .or(item["state"].as_str())
            .unwrap()
            .to_owned()
    };
    items.map(name).collect()
}

fn encodings(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{text}");
    [
        text.into(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

#[tokio::test]
async fn every_shape_in_every_encoding_names_the_same_people() {
    let site = Site::with_users(4).await;
    let zoe = site.add_user(json!({"email": "zoë@mail.test"})).await;
    let shapes = [
        "dan@example.com\nzoë@mail.test".to_owned(),
        "Email\r\n\r\nDAN@Example.com \r\nZOË@mail.test\r\ndan@example.com\r\n".to_owned(),
        "dan@example.com\rzoë@mail.test\r".to_owned(),
        "dan@example.com, zoë@mail.test,".to_owned(),
        "dan@example.com;zoë@mail.test".to_owned(),
        "dan@example.com\tzoë@mail.test".to_owned(),
        "dan@example.com zoë@mail.test".to_owned(),
        "Dan <dan@example.com>; \"Müller, Zoë\" <zoë@mail.test>".to_owned(),
        "Spam report, März\n\nName;E-Mail\nDan;dan@example.com\n\"Müller; Zoë\";zoë@mail.test\n;\n"
            .to_owned(),
        "Dan,dan@example.com,3\nZoë,zoë@mail.test,4".to_owned(),
        "sep=;\nEmail;Reported by\ndan@example.com;ada@do.dev\nzoë@mail.test;ben@do.dev".to_owned(),
        "user_email,reported_by\ndan@example.com,cleo@do.dev\nzoë@mail.test,cleo@do.dev".to_owned(),
        format!("USER_ID,banned_by\n{DAN},{CLEO}\n{zoe},cleo@do.dev"),
        "Note,Email\n27\" screen,dan@example.com\n\"Late, again\",zoë@mail.test".to_owned(),
        "- dan@example.com\n2. zoë@mail.test".to_owned(),
        "Email,Note\ndan@example.com,\"See\ncleo@do.dev\"\nzoë@mail.test,5\" nail".to_owned(),
        format!("Customer,Contact\n{DAN},dan@example.com\n{zoe},zoë@mail.test"),
        format!("id\temail\n{DAN}\tdan@example.com\n{zoe}\t"),
        format!("{}\n{}", DAN.to_uppercase(), zoe.to_lowercase()),
    ];
    for shape in shapes {
        for (encoding, file) in encodings(&shape).iter().enumerate() {
            assert_eq!(
                read(&site, file).await,
                [DAN, &zoe],
                "{shape:?} in encoding {encoding}"
            );
        }
    }
}

#[tokio::test]
async fn no_line_is_dropped_in_silence() {
    let site = Site::with_users(4).await;
    let typo = "dan@example.com\ncleo at do.dev\n\"cleo@do.dev";
    assert_eq!(read(&site, typo.as_bytes()).await, [DAN, "unmatched", CLEO]);
    let at_odds = format!("id,email\n{DAN},cleo@do.dev");
    assert_eq!(read(&site, at_odds.as_bytes()).await, ["ambiguous"]);
    let unclear = at_odds.replacen("id", "Offender", 1);
    assert_eq!(read(&site, unclear.as_bytes()).await, ["ambiguous"]);
}

#[tokio::test]
async fn what_cannot_be_read_gets_a_message_that_names_the_cause() {
    let site = Site::with_users(4).await;
    let many: String = (0..10_001).map(|n| format!("{n}@mail.test\n")).collect();
    for (file, status, cause) in [
        (
            &b"From,To\nada@do.dev,dan@example.com"[..],
            400,
            "“From” and “To”",
        ),
        (b"Name\nDan", 400, "no email address or user ID"),
        (b"PK\x03\x04dan@example.com", 400, "workbook"),
        (
            b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR and the rest of a picture",
            400,
            "not text",
        ),
        ("a\t".repeat(500_001).as_bytes(), 413, "too many cells"),
        (many.as_bytes(), 413, "this one has 10,001"),
        (&vec![b'a'; 5 * 1024 * 1024 + 1], 413, "5 MB"),
    ] {
        let reply = upload(&site, file).await;
        assert!(
            reply.status == status && reply.body.contains(cause),
            "{cause}: {}",
            reply.body
        );
    }
    assert_eq!(site.count("bulk_runs").await, 0);
}

#[tokio::test]
async fn a_list_of_exactly_five_megabytes_is_read() {
    let site = Site::with_users(4).await;
    let mut file = b"Email,Notes\ndan@example.com,".to_vec();
    file.resize(5 * 1024 * 1024, b'x');
    assert_eq!(read(&site, &file).await, [DAN]);
}

#[tokio::test]
async fn an_export_can_be_brought_back_as_a_list() {
    let site = Site::with_users(40).await;
    let export = site.ada().get("/staff/users.csv").await.body;
    assert_eq!(
        read(&site, export.as_bytes()).await,
        site.ada().find(&[]).await
    );
}

#[tokio::test]
async fn a_gap_in_one_column_is_not_filled_from_another_persons() {
    let site = Site::with_users(4).await;
    for list in [
        format!("Email,Referrer ID\ndan@example.com,\n,{CLEO}"),
        format!("Email,Referrer ID\ndan@example.com,\ndan at example,{CLEO}"),
        format!("ID,Reported by\n{DAN},\n,cleo@do.dev"),
        "Name,Reported by,Email\nDan,ben@do.dev,dan@example.com\nA, B,cleo@do.dev,a@b.test"
            .to_owned(),
        "dan@example.com\nben@do.dev Cleo <cleo@do.dev>".to_owned(),
        format!("Offender,Contact\n{DAN},dan@example.com\n,cleo@do.dev"),
    ] {
        assert_eq!(
            read(&site, list.as_bytes()).await,
            [DAN, "unmatched"],
            "{list}"
        );
    }
}

#[tokio::test]
async fn an_odd_start_is_shown_and_matches_nobody() {
    let site = Site::with_users(4).await;
    for list in [
        "Email,Reported by\nn/a,\ndan@example.com,cleo@do.dev",
        "Exported by,cleo@do.dev\nEmail\ndan@example.com",
        "From Cleo <cleo@do.dev>\nName,Email\nDan,dan@example.com",
        "Author,cleo@do.dev\nName,Customer email\nDan,dan@example.com",
        "Name,Contact,Channel\nZed,,Email\nDan,dan@example.com,Email",
        "user_sample_cleo\nid,email\nuser_sample_dan,dan@example.com",
        "cleo@do\ndan@example.com",
    ] {
        assert_eq!(
            read(&site, list.as_bytes()).await,
            ["unmatched", DAN],
            "{list}"
        );
    }
    assert_eq!(
        read(&site, b"Email,Reported by\nn/a,cleo@do.dev").await,
        ["unmatched"]
    );
    let joined = b"dan@example.com\nEmail\ncleo@do.dev";
    assert_eq!(read(&site, joined).await, [DAN, "unmatched", CLEO]);
}

#[tokio::test]
async fn an_address_is_found_however_it_was_typeset() {
    let site = Site::with_users(4).await;
    let zoe = site.add_user(json!({"email": "zoë.o'b@mail.test"})).await;
    for line in [
        "zoe\u{308}.o’b@mail.test",
        "Zoë (zoë.o'b@mail.test)",
        "Zoë [mailto:zoë.o'b@mail.test]",
        "\u{61c}zoë.o'b@mail.test",
    ] {
        assert_eq!(read(&site, line.as_bytes()).await, [zoe.as_str()], "{line}");
    }
}
