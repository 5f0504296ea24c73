//! The overview's figures, against an independent count of the stand-in's data.

use jiff::{Timestamp, ToSpan, Zoned};

use crate::support::*;

const ZONES: [&str; 4] = [
    "UTC",
    "Asia/Kathmandu",
    "America/Los_Angeles",
    "Pacific/Kiritimati",
];

#[tokio::test]
async fn every_figure_equals_a_count_at_clerk_and_the_list_it_links_to() {
    let site = Site::with_users(600).await;
    // One user on each side of every midnight that matters.
    for zone in ZONES {
        let today = Timestamp::now()
            .in_tz(zone)
            .unwrap()
            .start_of_day()
            .unwrap();
        let monday = today
            .tomorrow()
            .unwrap()
            .nth_weekday(-1, jiff::civil::Weekday::Monday)
            .unwrap();
        for start in [
            &today,
            &monday,
            &today.first_of_month().unwrap(),
            &today.checked_sub(89.days()).unwrap(),
        ] {
            for offset in [-1, 0] {
                site.clerk.create_user(
                    json!({"created_at": start.timestamp().as_millisecond() + offset}),
                );
            }
        }
    }
    site.sweep().await;
    let (ada, users) = (site.ada(), site.clerk.users());
    for zone in ZONES {
        ada.ok(
            "update_preferences",
            &[
                ("theme", "system"),
                ("time_zone", zone),
                ("page_size", "200"),
            ],
        )
        .await;
        let (overview, now) = (
            ada.ok("get_overview", NO_ARGUMENTS).await,
            Timestamp::now().in_tz(zone).unwrap(),
        );
        let count = |field: &str, counts: &dyn Fn(Zoned) -> bool| {
            let times = users.iter().filter_map(|user| user[field].as_i64());
            times
                .filter(|time| {
                    counts(
                        Timestamp::from_millisecond(*time)
                            .unwrap()
                            .in_tz(zone)
                            .unwrap(),
                    )
                })
                .count()
        };
        let week = |time: &Zoned| {
            (
                time.date().iso_week_date().year(),
                time.date().iso_week_date().week(),
            )
        };
        let active = |hours: i64| {
            count("last_active_at", &|time| {
                time.duration_until(&now).as_hours() < hours
            })
        };
        let joined = [
            (
                "today",
                count("created_at", &|time| time.date() == now.date()),
            ),
            (
                "week",
                count("created_at", &|time| week(&time) == week(&now)),
            ),
            (
                "month",
                count("created_at", &|time| {
                    (time.year(), time.month()) == (now.year(), now.month())
                }),
            ),
        ];
        for (filter, figures) in [
            ("joined", joined),
            (
                "active",
                [
                    ("24h", active(24)),
                    ("7d", active(168)),
                    ("30d", active(720)),
                ],
            ),
        ] {
            assert_eq!(overview[filter], json!(figures), "{zone}");
            for (period, figure) in figures {
                assert!(figure > 0);
                assert_eq!(
                    ada.find(&[(filter, period)]).await.len(),
                    figure,
                    "{zone} {period}"
                );
            }
        }
        let days = (0..90)
            .rev()
            .map(|ago| now.date().checked_sub(ago.days()).unwrap());
        let chart: Vec<Value> = days.map(|day| json!({"day": day.to_string(), "count": count("created_at", &|time| time.date() == day)})).collect();
        assert_eq!(overview["sign_ups"], json!(chart), "{zone}");
        assert_eq!([&overview["total"], &overview["staff"]], [users.len(), 2]);
    }
}

#[tokio::test]
async fn the_feeds_show_sign_ups_staff_actions_and_changed_fields() {
    let site = Site::start().await;
    site.announced(|clerk| {
        clerk.update_user(
            CLEO,
            json!({"last_name": "Renamed", "public_metadata": {"new": 1}}),
        )
    })
    .await;
    site.ada().act("ban_user", DAN).await;
    site.ada().act("ban_user", BEN).await;
    let overview = site.ada().ok("get_overview", NO_ARGUMENTS).await;
    let newest: Vec<String> = column(&site.clerk.users(), "/id")
        .into_iter()
        .rev()
        .take(10)
        .collect();
    assert_eq!(
        column(overview["newest_users"].as_array().unwrap(), "/person/id"),
        newest
    );
    assert_eq!(
        column(overview["staff_actions"].as_array().unwrap(), "/target/id"),
        [DAN]
    );
    assert_eq!(
        column(
            overview["profile_updates"].as_array().unwrap(),
            "/person/id"
        ),
        [CLEO]
    );
    assert_eq!(
        overview["profile_updates"][0]["fields"],
        json!(["name", "public metadata"])
    );
}
