//! The quick ways to sort against the collator alone, and the gaps that rules rely on.

use fastrand::Rng;

use super::prefix::Prefixes;
use super::*;
use crate::parallel::Threads;
use crate::read::{ReadOptions, read_bytes};

fn order(locale: &str, custom: Option<Custom>, word_by_word: bool) -> Order {
    let options = OrderOptions {
        locale: Some(locale.parse().unwrap()),
        custom,
        word_by_word,
        ..OrderOptions::default()
    };
    Order::new(&options, &dictionary("word\n"), &mut Warnings::default()).unwrap()
}

fn dictionary(list: &str) -> Dictionary {
    let file = format!("Headword\n{list}").into_bytes();
    read_bytes(file, "a.tsv".as_ref(), &ReadOptions::default(), &mut Warnings::default()).unwrap()
}

fn orders() -> Vec<Order> {
    let locales = [
        "und",
        "de-u-co-phonebk",
        "cs",
        "da",
        "hu",
        "ru",
        "lt",
        "vi",
        "ja",
        "se",
        "en-u-kr-grek-digit",
        "en-u-kn",
        "en-u-ka-noignore",
    ];
    let alphabet = Custom::Alphabet("z a n ng ng' l· d dzs".into());
    let special = [order("en", None, true), order("und", Some(alphabet), false)];
    locales.into_iter().map(|locale| order(locale, None, false)).chain(special).collect()
}

fn word(random: &mut Rng) -> String {
    let letters: Vec<char> = "aaAäåchCHdzsngl·'- 019ßœ\u{301}\u{307}\u{30A}ɔжー中".chars().collect();
    let reach = random.usize(4..=letters.len());
    let start = ["", "", "abbbbbbbbbbbbbb"][random.usize(..3)];
    start.chars().chain((0..random.usize(1..6)).map(|_| letters[random.usize(..reach)])).collect()
}

#[test]
fn joined_keys_equal_the_collators() {
    let mut random = Rng::with_seed(5);
    let mut scratch = Vec::new();
    for order in orders() {
        let quick = Prefixes::tabulated(&order);
        let plain = Prefixes::plain(&order);
        for word in (0..2000).map(|_| word(&mut random)) {
            scratch.clear();
            quick.append_all_letters(&word, &mut scratch);
            assert_eq!(scratch, order.letter_key(&word), "{word:?} in {}", order.locale);
            assert_eq!(
                quick.of(&word, &mut scratch),
                plain.of(&word, &mut scratch),
                "{word:?} in {}",
                order.locale
            );
        }
    }
}

#[test]
fn sorting_by_prefixes_on_any_number_of_threads_equals_comparing() {
    let mut random = Rng::with_seed(6);
    for (order, threads) in orders().iter().zip((1..=5).cycle()) {
        let list: String = (0..1000).map(|_| word(&mut random) + "\n").collect();
        let mut dictionary = dictionary(&list);
        let mut expected = dictionary.entries.clone();
        expected.sort_by(|&one, &other| {
            let [one, other] = [one, other].map(|entry| dictionary.headword_of(entry));
            order.compare(one, other).then(one.cmp(other))
        });
        assert_eq!(sorted(&dictionary, order, Threads::Exactly(threads)), expected, "{}", order.locale);

        dictionary.entries = expected;
        let [bisected, walked] = [true, false].map(|is_sorted| {
            let groups = super::groups::by_letter(&dictionary, order, is_sorted);
            Vec::from_iter(groups.into_iter().map(|group| (group.start, group.heading)))
        });
        assert_eq!(bisected, walked, "{}", order.locale);
    }
}

/// Fails if a new version of ICU4X's data no longer leaves room beside its weights.
#[test]
fn an_item_placed_beside_a_character_lands_directly_beside_it() {
    let root = order("und-u-ka-noignore", None, false);
    let mut letters: Vec<String> = ('!'..'\u{1100}')
        .chain('\u{4E00}'..'\u{4E40}')
        .filter(|c| c.is_alphanumeric() || c.is_ascii())
        .map(String::from)
        .collect();
    letters.retain(|letter| !root.letter_key(letter).is_empty());
    letters.sort_by_cached_key(|letter| root.letter_key(letter));
    letters.dedup_by_key(|letter| root.letter_key(letter));
    let anchors: Vec<usize> = (1..letters.len() - 1)
        .step_by(7)
        .filter(|&at| !root.letter_key(&letters[at + 1]).starts_with(&root.letter_key(&letters[at])))
        .collect();
    let item = |number: usize| char::from_u32(0xF0000 + number as u32).unwrap().to_string();
    let rule = |&at: &usize| {
        format!(
            "&[before 1]\\u{0:04X} < {1} &\\u{0:04X} < {2}\n",
            letters[at].encode_utf16().next().unwrap(),
            item(2 * at),
            item(2 * at + 1)
        )
    };
    let rules = Custom::File { name: String::new(), text: anchors.iter().map(rule).collect() };
    let tailored = order("und-u-ka-noignore", Some(rules), false);
    for at in anchors {
        let row = [&letters[at - 1], &item(2 * at), &letters[at], &item(2 * at + 1), &letters[at + 1]];
        assert!(
            row.is_sorted_by(|one, other| tailored.letter_key(one) < tailored.letter_key(other)),
            "{row:?}"
        );
    }
}

/// Fails if a new version of ICU4X's data keeps something of a language where an import does not look.
#[test]
fn a_language_under_rules_keeps_its_order() {
    let mut random = Rng::with_seed(7);
    for (tag, letters) in [
        ("da", "aAåÅæzþðt"),
        ("fr-CA", "eéoôc"),
        ("hu", "cszdCSoöő"),
        ("lt", "iyįj\u{307}\u{301}\u{300}"),
        ("vi", "aăâ\u{300}\u{309}\u{303}\u{301}\u{323}"),
        ("sr", "иїйiа\u{306}"),
        ("th", "กเขๅาฯๆำ"),
        ("ja", "あァーゝゞかがカヽ亜愛a"),
        ("ko", "가각伽刻a"),
        ("zh", "爱中长阿𠮷a"),
    ] {
        let letters: Vec<char> = letters.chars().collect();
        let no_rules = Custom::File { name: String::new(), text: String::new() };
        let (alone, under_rules) = (order(tag, None, false), order(tag, Some(no_rules), false));
        let mut word = || (0..random.usize(1..5)).map(|_| letters[random.usize(..letters.len())]).collect();
        let mut words: Vec<String> = (0..500).map(|_| word()).collect();
        words.sort_by(|one, other| alone.compare(one, other));
        for pair in words.windows(2) {
            let [expected, found] = [&alone, &under_rules].map(|order| order.compare(&pair[0], &pair[1]));
            assert_eq!(found, expected, "{pair:?} in {tag}");
        }
    }
}

#[test]
fn reordering_moves_only_the_groups_that_it_names() {
    let samples = [
        ("digit", "19"),
        ("latn", "aʭ"),
        ("grek", "αω"),
        ("copt", "ⲁϯ"),
        ("cyrl", "ая"),
        ("nkoo", "ߊߧ"),
        ("ethi", "ሀፚ"),
        ("mymr", "ကအ"),
        ("khmr", "កអ"),
        ("hang", "가힣"),
        ("kana", "あン"),
        ("hani", "一𠀀"),
    ];
    let mut random = Rng::with_seed(8);
    for _ in 0..40 {
        let named = random.choose_multiple(samples, 3);
        let (mut first, mut last) = (named[..2].to_vec(), named[2..].to_vec());
        if random.bool() {
            (first, last) = (vec![named[2], named[0]], vec![named[1]]);
        }
        let order =
            order(&format!("und-u-kr-{}-{}-others-{}", first[0].0, first[1].0, last[0].0), None, false);
        let (digits, others) =
            samples.iter().filter(|sample| !named.contains(sample)).partition(|(code, _)| *code == "digit");
        let expected: [Vec<&(&str, &str)>; 4] =
            [digits, first.iter().collect(), others, last.iter().collect()];
        let letters = expected.iter().flatten().flat_map(|(_, letters)| letters.chars());
        let letters: Vec<char> = letters.collect();
        let words = letters.iter().flat_map(|one| letters.iter().map(move |other| format!("{one}{other}")));
        assert!(words.map(|word| order.letter_key(&word)).is_sorted_by(|a, b| a < b), "{}", order.locale);
    }
}
