//! What the .frm language has besides OpenTM2's.

use crate::support::{GARDEN, HEADWORDS, print, set, words};

const WITH_TRANSLATIONS: &str =
    "<entryprt><var name=Headword>\n<repeat name=Headword> <var name=Translation>\n</repeat></entryprt>";
const GUIDE_WORDS: &str =
    "<pagehead>[<var name=Headword $first_on_page> <var name=Headword $last_on_page>]</pagehead>";

fn plant(body: &str) -> String {
    print(&format!("<entryprt>{body}</entryprt>"), GARDEN, &["--lookup", "plant", "--locale", "en"]).text()
}

#[test]
fn an_empty_field_shows_no_label() {
    let format =
        "<entryprt>\n<var name=Headword>\n  <if name=Note>\n  Note: <var name=Note>\n  </if>\n</entryprt>";
    let dictionary = r#"[{"word":"a","Note":""},{"word":"b","Note":" "},{"word":"c","Note":null},{"word":"d"},{"word":"e","Note":"x"}]"#;
    assert_eq!(print(format, dictionary, &[]).list(), "a, b, c, d, e,   Note: x");
}

#[test]
fn a_condition_may_name_a_field_that_is_not_there() {
    assert_eq!(plant("<if name=Colour><var name=Colour><else>none</if>\nnext"), "none\nnext\n");
    assert_eq!(plant("<if name=Headword unlike=Headword>1</if><if name=Headword begins=op>2</if>"), "2\n");
}

#[test]
fn nodes_are_numbered_among_their_siblings() {
    let body = "<repeat level=entry separator=' '><var sysname=$hom_no>.<var sysname=$sense_no>.<var sysname=$target_no></repeat>";
    assert_eq!(plant(body), "1.1.1 1.1.2 1.2.1 1.2.2 2..1 2..2\n");
}

#[test]
fn a_repeat_can_skip_empty_passes_and_stay_on_its_last_template() {
    assert_eq!(
        plant(
            "<repeat level=entry separator=, $tidy><if name=Translation begins=Wp><var name=Translation></if></repeat>"
        ),
        "Werk,pflanzen\n"
    );
    assert_eq!(plant("<repeat level=sense></repeat><var name=Translation>"), "Anlage\n");
    assert_eq!(plant("<repeat level=sense $stay></repeat><var name=Translation>"), "Gewächs\n");
}

#[test]
fn a_repeat_over_lines_pairs_two_fields() {
    let format = "<entryprt><repeat $lines separator=' '><var name=a>=<var name=b></repeat></entryprt>";
    assert_eq!(print(format, r#"[{"word":"x","a":"1\n2","b":"i\nii\niii"}]"#, &[]).text(), "1=i 2=ii =iii\n");
}

#[test]
fn fills_share_the_spare_width() {
    let filled = |body: &str| {
        print(&format!("{}<entryprt>{body}</entryprt>", set("line_length=11")), &words("中"), &[]).text()
    };
    assert_eq!(filled("<var name=Headword><fill char=.><var sysname=$entry_count>"), "中........1\n");
    assert_eq!(filled("<fill char=-><var name=Headword><fill char=->"), "----中-----\n");
    assert_eq!(filled("<fill>a title that wraps<fill>"), "  a title  \nthat wraps \n");
    assert_eq!(filled("leftmost<fill>right"), "leftmost\n      right\n");
}

#[test]
fn case_follows_the_language() {
    let format = "<entryprt><var name=Headword $upper> <var name=Headword $lower></entryprt>";
    assert_eq!(print(format, &words("Ilgi"), &["--locale", "tr"]).text(), "ILGİ ılgi\n");
    assert_eq!(print(format, &words("Ilgi"), &[]).text(), "ILGI ilgi\n");
}

#[test]
fn continuation_lines_can_hang() {
    let wrapped = |settings, body: &str| {
        print(&format!("{}<entryprt>{body}</entryprt>", set(settings)), &words("aa bb cc"), &[]).list()
    };
    assert_eq!(wrapped("line_length=12", "label: <var name=Headword $hang>"), "label: aa bb,        cc");
    assert_eq!(wrapped("line_length=6 wrap_indent=2", " <var name=Headword>"), " aa bb,    cc");
    assert_eq!(
        wrapped("line_length=9", "term<var name=Headword $indent=4 $hang>"),
        "term,     aa bb,     cc"
    );
    assert_eq!(wrapped("line_length=9", "ab<var name=Headword $indent=4 $hang>"), "ab  aa bb,     cc");
    assert_eq!(
        wrapped("line_length=9", "sense <bold $tie>1.</bold> <var name=Headword>"),
        "sense, 1. aa bb, cc"
    );
}

#[test]
fn the_second_column_aligns_after_any_script() {
    let format = set("columns=2 column_gap=2 line_length=14") + HEADWORDS;
    let printed = print(&format, &words("ŋaŋa, ɔ̃ɔ̃, 中文, 1, 2, 3"), &["--no-sort"]).text();
    assert_eq!(printed, "ŋaŋa    1\nɔ̃ɔ̃      2\n中文    3\n");
}

#[test]
fn columns_fill_in_turn_and_the_last_page_is_balanced() {
    let format = set("columns=2 column_gap=1 line_length=7 page_length=4") + GUIDE_WORDS + HEADWORDS;
    let printed = print(&format, &words("a, b, c, d, e, f, g, h, i"), &[]).text();
    assert_eq!(printed, "[a f]\na   d\nb   e\nc   f\n[g i]\ng   i\nh\n");
}

#[test]
fn guide_words_are_exact_at_the_edges_of_a_page() {
    let format = set("page_length=4") + GUIDE_WORDS + WITH_TRANSLATIONS;
    let just_fills = print(&format, r#"{"a": ["1", "2"], "b": ["3"]}"#, &[]).list();
    assert_eq!(just_fills, "[a a], a,  1,  2, [b b], b,  3");
    let is_longer = print(&format, r#"{"a": ["1", "2", "3", "4", "5", "6"], "b": ["7"]}"#, &[]).list();
    assert_eq!(is_longer, "[a a], a,  1,  2, [a a],  3,  4,  5, [a b],  6, b,  7");
}

#[test]
fn kept_lines_move_an_entry_to_the_next_page() {
    let dictionary = r#"{"a": ["1"], "b": ["2", "3"], "c": ["4", "5", "6", "7", "8"]}"#;
    let kept = |lines| {
        print(
            &(set(&format!("page_length=4 page_eject=| keep_lines={lines}")) + WITH_TRANSLATIONS),
            dictionary,
            &[],
        )
        .list()
    };
    assert_eq!(kept("2"), "a,  1, b,  2, | 3, c,  4,  5, | 6,  7,  8, |");
    assert_eq!(kept("all"), "a,  1, , , |b,  2,  3, , |c,  4,  5,  6, | 7,  8, |");
}

#[test]
fn a_heading_stays_with_its_first_entry() {
    let format =
        set("page_length=3 page_eject=|") + "<grouphead>-<var sysname=$group>-</grouphead>" + HEADWORDS;
    assert_eq!(print(&format, &words("a, b"), &[]).list(), "-A-, a, , |-B-, b, |");
}

#[test]
fn lengths_of_zero_mean_no_wrapping_and_no_pages() {
    let long = ["word"; 40].join(" ");
    let list: Vec<String> = (1000..1100).map(|number| format!("{number} {long}")).collect();
    let format =
        set("line_length=0 page_length=0") + "<pagehead>top</pagehead><pagefoot>end</pagefoot>" + HEADWORDS;
    assert_eq!(
        print(&format, &words(&list.join(", ")), &[]).list(),
        format!("top, {}, end", list.join(", "))
    );
}

#[test]
fn data_stays_text_in_markup() {
    let escaped =
        |markup: &str, word| print(&(set(&format!("escape={markup}")) + HEADWORDS), &words(word), &[]).list();
    assert_eq!(escaped("html", "<script>'a' & \"b\""), "&lt;script&gt;&#39;a&#39; &amp; &quot;b&quot;");
    assert_eq!(escaped("rtf", r"{\rtf ü 😀}"), r"\{\\rtf \u252? \u-10179?\u-8704?\}");
    assert_eq!(escaped("latex", r"\input{a_1} 5%"), r"\textbackslash{}input\{a\_1\} 5\%");
    assert_eq!(escaped("bookmaster", ".im :h1. &x"), "&period.im &colon.h1. &amp.x");
}

#[test]
fn wrapped_rtf_keeps_its_blanks() {
    assert_eq!(
        print(&(set("escape=rtf line_length=6") + HEADWORDS), &words("aa bb cc"), &[]).text(),
        "aa bb\n cc\n"
    );
}

#[test]
fn an_escape_is_made_after_the_cut_and_never_split() {
    let format = set("escape=html line_length=7") + "<entryprt><var name=Headword $max=5></entryprt>";
    assert_eq!(print(&format, &words("abcd<efg"), &[]).list(), "abcd, &lt;");
}
