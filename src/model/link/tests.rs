use super::site::BadSite;
use super::*;
use crate::limits;
use crate::model::{Model, gallery};

fn site() -> Site {
    "https://example.org/saedit/".parse().unwrap()
}

fn sample() -> Model {
    gallery::find("abc-ll").unwrap().model()
}

fn link_of(model: &Model) -> String {
    write(model, &site(), View::Editor).unwrap()
}

#[track_caller]
fn open(link: &str) -> Result<Model, LinkError> {
    read(fragment_of(link).unwrap()).unwrap()
}

#[test]
fn every_example_comes_back_whole() {
    for example in gallery::EXAMPLES {
        let link = link_of(&example.model());
        assert!(link.ends_with(|c: char| c.is_ascii_alphanumeric()));
        assert_eq!(open(&link).unwrap(), example.model(), "{}", example.name);
    }
}

#[test]
fn a_link_survives_chat_and_mail() {
    let link = link_of(&sample());
    let broken = |width: usize, filler: &str| {
        let lines = link.as_bytes().chunks(width);
        Vec::from_iter(lines.map(|line| str::from_utf8(line).unwrap())).join(filler)
    };
    let encoded = link.replace('=', "%3D").replace('-', "%2d");
    let wrapped = encoded.replace('#', "%23").replace('/', "%2F");
    for mangled in [
        format!("{link}."),
        format!(" <{link}>\n"),
        format!("({link}), as I said"),
        format!("{link}&utm_source=mail"),
        format!("https://filter.example/?url={wrapped}&data=05"),
        encoded.replace('%', "%25"),
        encoded,
        broken(30, "\r\n"),
        broken(30, "\n> "),
        broken(72, " \u{200b}"),
        broken(72, "%0D%0A%20"),
        link[link.find('#').unwrap()..].into(),
        link["https://".len()..].into(),
    ] {
        assert_eq!(open(&mangled).unwrap(), sample(), "{mangled}");
    }
}

#[test]
fn a_cut_anywhere_is_called_one() {
    let link = link_of(&sample());
    // The last character may only be there to end the link in a letter.
    for end in link.find('=').unwrap() + 1..link.len() - 1 {
        let error = open(&link[..end]).unwrap_err();
        assert!(error.to_string().contains("cut off"), "{end}: {error}");
    }
}

#[test]
fn a_changed_character_is_noticed() {
    let link = link_of(&sample());
    let after_length = link.find("=1.").unwrap() + 7;
    for at in after_length..link.len() - 1 {
        let mut changed = link.clone();
        changed.replace_range(at..=at, if &link[at..=at] == "x" { "y" } else { "x" });
        assert!(matches!(open(&changed), Err(LinkError::Corrupt)), "{at}");
    }
}

#[test]
fn versions_and_sizes_have_their_own_errors() {
    let of_text = |text: &str| open(&format!("#model=1.{}", packing::pack(text)));
    assert!(matches!(open("#model=2.abc"), Err(LinkError::Newer(_))));
    assert!(matches!(open("#model=x.abc"), Err(LinkError::Corrupt)));
    let long = format!("#model=1.{}", "A".repeat(limits::LINK_BYTES));
    assert!(matches!(open(&long), Err(LinkError::TooLong)));
    let bomb = " ".repeat(limits::LINK_MODEL_BYTES + 1);
    assert!(matches!(of_text(&bomb), Err(LinkError::TooLarge)));
    let newer = crate::model::Error::from(of_text("Model(version: 2, nodes: [])").unwrap_err());
    assert_eq!(newer.kind(), crate::ErrorKind::NewerVersion);
}

#[test]
fn a_long_link_is_warned_of_and_a_longer_one_refused() {
    let with_noise = |words: u32| {
        let noise = (0..words).map(|it| format!("{:x}", crc32fast::hash(&it.to_be_bytes())));
        sample().with_word(noise.collect()).unwrap()
    };
    assert_eq!(warning(&link_of(&sample())), None);
    assert!(warning(&link_of(&with_noise(500))).is_some());
    let refusal = write(&with_noise(200_000), &site(), View::Editor).unwrap_err();
    assert!(refusal.to_string().contains("send its file"), "{refusal}");
}

#[test]
fn an_example_is_named_and_takes_a_word() {
    assert_eq!(open("#example=abc-ll).").unwrap(), sample());
    for (link, word) in [
        ("#example=abc-ll&word=a+b%20%C3%A9%0A&c=5%", "a+b é\n&c=5%"),
        ("#example=abc-ll&word=%2541", "%41"),
        ("#example=abc-ll&word=", ""),
        ("http://localhost/#example%3Dabc-ll%26word%3Da%2520b", "a b"),
    ] {
        assert_eq!(
            open(link).unwrap(),
            sample().with_word(word.into()).unwrap()
        );
    }
    let unknown = open("#example=jsno").unwrap_err().to_string();
    assert!(unknown.contains("did you mean ‘json’"), "{unknown}");
    let no_text = open("#example=json&word=%ff");
    assert!(matches!(no_text, Err(LinkError::WordIsNoText)));
}

#[test]
fn other_texts_are_no_links() {
    for text in [
        "",
        "https://example.org/a.ron",
        "https://example.org/#models",
        "# example = 1\nS -> a",
        "S -> a #model=1",
    ] {
        assert_eq!(fragment_of(text), None, "{text}");
    }
    assert!(["", "#", "#top"].iter().all(|it| read(it).is_none()));
}

#[test]
fn a_site_is_checked_and_tidied() {
    let embedded = |text: &str| text.parse().map(|site: Site| site.address(View::Embedded));
    for (text, address) in [
        (" https://example.org ", "https://example.org/?embed"),
        ("http://[::1]:8000/a#old", "http://[::1]:8000/a?embed"),
        ("HTTP://host/?embed=1&v=2", "HTTP://host/?v=2&embed"),
    ] {
        assert_eq!(embedded(text).as_deref(), Ok(address));
    }
    for (text, fault) in [
        ("example.org", BadSite::Scheme),
        ("javascript:alert(1)", BadSite::Scheme),
        ("https:///a", BadSite::Host),
        ("https://host:port/", BadSite::Host),
        ("https://me:secret@host/", BadSite::Credentials),
        ("https://host/a b", BadSite::Character(' ')),
    ] {
        assert_eq!(embedded(text), Err(fault));
    }
}

#[test]
fn a_title_stays_text_in_the_embed_code() {
    let mut model = sample();
    model.title = "\"><script>&'".into();
    let code = embed_code(&model, &"https://host/?a=1".parse().unwrap()).unwrap();
    let document = roxmltree::Document::parse(&code).unwrap();
    let frame = document.root_element();
    assert_eq!(frame.attribute("title"), Some(&*model.title));
    let source = frame.attribute("src").unwrap();
    assert!(source.starts_with("https://host/?a=1&embed#model=1."));
    assert_eq!(open(source).unwrap(), model);
}
