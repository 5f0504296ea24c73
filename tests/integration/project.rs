//! Files that must stay in step with the code.

pub fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn leptos_toml_is_loaded_and_agrees_with_cargo_toml() {
    let loaded = staffroom::http::leptos_options().unwrap();
    let for_cargo_leptos = leptos_config::get_config_from_str(&read("Cargo.toml")).unwrap();
    assert_eq!(format!("{loaded:?}"), format!("{for_cargo_leptos:?}"));
    assert_eq!(&*loaded.site_pkg_dir, "staff/pkg");
}

#[test]
fn the_security_page_lists_every_checklist_test() {
    let (page, tests) = (
        read("docs/security.md"),
        read("tests/integration/checklist.rs"),
    );
    let names: Vec<&str> = tests
        .split("::test]\nasync fn ")
        .skip(1)
        .map(|rest| rest.split('(').next().unwrap())
        .collect();
    assert_eq!(names.len(), 19);
    for name in names {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn every_setting_and_action_is_documented() {
    for setting in staffroom::config::OWN_SETTINGS {
        assert!(
            read("docs/configuration.md").contains(setting)
                && read(".env.example").contains(setting),
            "{setting}"
        );
    }
    for action in staffroom_model::Action::ALL {
        assert!(
            read("docs/audit.md").contains(&format!("`{}`", action.name())),
            "{action:?}"
        );
    }
}

#[test]
fn cargo_leptos_is_given_every_stylesheet() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/style")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        assert!(
            name == "main.css" || read("style/main.css").contains(&name),
            "{name}"
        );
    }
}
