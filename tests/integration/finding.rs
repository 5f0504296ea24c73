//! Pasted searches, near matches, combined filters and saved views.

use crate::support::*;

async fn with_maria() -> (Site, String) {
    let site = Site::with_users(4).await;
    let maria = json!({
        "email": "maria@mail.test", "first_name": "María", "last_name": "Lindqvist",
        "external_id": "CRM-00417", "phone_numbers": [{"id": "idn_p", "phone_number": "+442079460123"}],
    });
    let id = site.add_user(maria).await;
    (site, id)
}

#[tokio::test]
async fn search_takes_what_people_paste() {
    let (site, id) = with_maria().await;
    for pasted in [
        "Someone Else <maria@mail.test>",
        "\"Lindqvist, M.\" <MARIA@mail.test>,",
        "<maria@mail.test>",
        "mailto:maria%40mail.test?subject=Hello%20there",
        " \t'maria@mail.test'\n",
        "“maria@mail.test”",
        "\u{feff}maria\u{200b}@mail.test\u{a0}\u{202c}",
        "+44 (0)20 7946-0123",
        "0044.20.7946.0123",
        "020 7946 0123",
        "tel:+44-20-7946-0123",
        "crm-00417",
        &format!("https://dashboard.clerk.com/apps/app_1/instances/ins_2/users/{id}?tab=profile"),
    ] {
        assert_eq!(
            site.ada().find(&[("q", pasted)]).await,
            [&*id],
            "{pasted:?}"
        );
    }
}

#[tokio::test]
async fn one_typo_is_offered_and_two_are_not() {
    let (site, id) = with_maria().await;
    let near = async |filters: &[(&str, &str)]| {
        let list = site.ada().ok("list_users", filters).await;
        assert_eq!(list["total"], 0, "{filters:?}");
        column(list["near"].as_array().unwrap(), "/id")
    };
    for typo in [
        "lindkvist",
        "lindqivst",
        "linqvist",
        "lindqvisst",
        "maria lindkvist",
        "maira@mail.test",
        "Maria <maria@mial.test>",
        "mariamail.test",
    ] {
        assert_eq!(near(&[("q", typo)]).await, [&*id], "{typo}");
    }
    assert!(near(&[("q", "lindkwist")]).await.is_empty());
    assert!(
        near(&[("q", "lindkvist"), ("status", "banned")])
            .await
            .is_empty()
    );
}

/// Random combinations of filters and orders, against a plain reading of Clerk's records.
#[tokio::test]
async fn filters_combine() {
    const DAY_MS: i64 = 86_400_000;
    const JANUARY_FIRST: i64 = 1_735_689_600_000;
    let (site, mut rng) = (Site::with_users(4).await, fastrand::Rng::with_seed(7));
    let (ada, mut people) = (site.ada(), Vec::new());
    for n in 0..120 {
        let (joined, active, banned, tagged) =
            (rng.i64(0..4), rng.i64(0..4), rng.bool(), n % 3 == 0);
        let (name, domain, plan) = (
            ["Kimberly", "Lee"][rng.usize(..2)],
            ["a.test", "ba.test"][rng.usize(..2)],
            ["pro", "Free", ""][rng.usize(..3)],
        );
        let id = site.clerk.create_user(json!({
            "email": format!("p{n}@{domain}"), "first_name": name, "banned": banned,
            "created_at": JANUARY_FIRST + joined * DAY_MS + n, "last_active_at": JANUARY_FIRST + active * DAY_MS,
            "public_metadata": if plan.is_empty() { json!({}) } else { json!({"billing": {"plan": plan}}) },
        }));
        let holds = [
            name == "Kimberly",
            banned,
            tagged,
            joined >= 1,
            joined <= 2,
            active >= 2,
            active <= 2,
            domain == "a.test",
            !plan.is_empty(),
            plan == "Free",
        ];
        people.push((id, holds));
    }
    site.sweep().await;
    for (id, _) in people.iter().filter(|(_, holds)| holds[2]) {
        ada.ok("add_tag", &[("user_id", id), ("tag", "vip")]).await;
    }
    let filters = [
        ("q", "kimberl"),
        ("status", "banned"),
        ("tag", "vip"),
        ("joined_from", "2025-01-02"),
        ("joined_to", "2025-01-03"),
        ("active_from", "2025-01-03"),
        ("active_to", "2025-01-03"),
        ("domain", "A.test"),
        ("meta_key", "billing.plan"),
        ("meta_value", "free"),
    ];
    for _ in 0..150 {
        let mut chosen = filters.map(|_| rng.usize(..3) == 0);
        chosen[8] |= chosen[9];
        let mut query: Vec<_> = (0..10).filter(|n| chosen[*n]).map(|n| filters[n]).collect();
        query.push((
            "sort",
            ["", "created", "name", "-email", "-active"][rng.usize(..5)],
        ));
        let passes = |holds: &[bool; 10]| (0..10).all(|n| holds[n] || !chosen[n]);
        let mut expected: Vec<String> = people
            .iter()
            .filter(|(_, holds)| passes(holds))
            .map(|(id, _)| id.clone())
            .collect();
        let mut found = ada.find(&query).await;
        assert_eq!(
            ada.ok("list_users", &query).await["total"],
            found.len(),
            "{query:?}"
        );
        found.retain(|id| ![ADA, BEN, CLEO, DAN].contains(&id.as_str()));
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{query:?}");
    }
}

#[tokio::test]
async fn a_metadata_filter_follows_changes_and_never_sees_private_metadata() {
    let site = Site::with_users(4).await;
    let find = async |key, value| {
        site.ada()
            .find(&[("meta_key", key), ("meta_value", value)])
            .await
    };
    let set = async |metadata: Value| {
        site.announced(|clerk| clerk.update_user(DAN, json!({"public_metadata": metadata})))
            .await
    };
    set(json!({"seats": 5, "betas": ["x", "y"]})).await;
    assert_eq!(
        [find("seats", "5").await, find("betas", "y").await],
        [[DAN], [DAN]]
    );
    set(json!({"seats": 6})).await;
    assert!(find("seats", "5").await.is_empty() && find("betas", "").await.is_empty());
    assert!(find("staffDashboardAccess", "").await.is_empty());
    for bad in [("meta_value", "5"), ("joined_from", "soon")] {
        assert_eq!(site.ada().call("list_users", &[bad]).await.status, 400);
    }
}

#[tokio::test]
async fn views_are_private_unless_shared() {
    let site = Site::start().await;
    let (ada, viewer) = (
        site.ada(),
        site.signed_in(&site.add_member("viewer", "viewer").await),
    );
    let save = async |who: &Caller, name, query, shared| {
        who.call(
            "save_view",
            &[("name", name), ("query", query), ("shared", shared)],
        )
        .await
        .status
    };
    let views = async |who: &Caller| {
        who.ok("get_shell", NO_ARGUMENTS).await["views"]
            .as_array()
            .unwrap()
            .clone()
    };
    assert_eq!(save(&ada, "Banned", "status=locked", "true").await, 200);
    assert_eq!(save(&ada, "banned", "status=banned", "true").await, 200);
    assert_eq!(save(&ada, "Broken", "status=nope", "false").await, 400);
    assert_eq!(save(&viewer, "Mine", "q=dan", "true").await, 403);
    assert_eq!(save(&viewer, "Mine", "q=dan", "false").await, 200);
    assert_eq!(column(&views(&ada).await, "/query"), ["status=banned"]);
    assert_eq!(column(&views(&viewer).await, "/name"), ["banned", "Mine"]);

    let ids = column(&views(&viewer).await, "/id");
    let remove = async |who: &Caller, id: &str| who.call("remove_view", &[("id", id)]).await.status;
    assert_eq!(
        [remove(&viewer, &ids[0]).await, remove(&ada, &ids[1]).await],
        [403, 404]
    );
    assert_eq!(remove(&site.signed_in(BEN), &ids[0]).await, 200);
    assert_eq!(column(&views(&viewer).await, "/name"), ["Mine"]);
}

#[tokio::test]
async fn a_phone_number_in_pairs_finds_its_owner_and_not_those_with_the_same_pairs() {
    let site = Site::with_users(4).await;
    let owner = site
        .add_user(json!({"phone_numbers": [{"id": "idn_p", "phone_number": "+33612345678"}]}))
        .await;
    site.add_user(json!({"username": "x78x56x34x12x06"})).await;
    assert_eq!(site.ada().find(&[("q", "06 12 34 56 78")]).await, [owner]);
}

#[tokio::test]
async fn a_final_dot_is_dropped_only_after_an_address() {
    let site = Site::with_users(4).await;
    assert_eq!(site.ada().find(&[("q", "dan@example.com.")]).await, [DAN]);
    assert!(site.ada().find(&[("q", "dan.")]).await.is_empty());
}
