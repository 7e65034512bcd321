#!/usr/bin/env python3
"""Write word lists in ICU4C's order, for the tests to hold dictprint's equal to.

    make.py [RULES_DIR [OUT_DIR [WORDS]]]

Needs `pip install PyICU`. The stored lists come from ICU 72. The words are
random, each with near twins, and no two of them tie. A comment `# also x y`
in the rules adds letters to make them from.
"""
import random
import re
import sys
import unicodedata
from pathlib import Path

import icu

HERE = Path(__file__).resolve().parent
LOCALES = ("ar cs da de de-u-co-phonebk el en es es-u-co-trad fa fi fr fr-CA hi hu ja ko lt mr pl ru sv "
           "th tr uk vi zh zh-u-co-stroke en-u-ka-noignore en-u-kf-upper en-u-kn en-u-kb "
           "bo haw kl lkt ln ln-u-co-phonetic se smn yi de-AT-u-co-phonebk ml ru-u-kr-latn-digit").split()
EXTRA_LETTERS = {"da": "aa", "es": "ch ll", "mr": "क्ष ज्ञ", "en": "0 1 2 9 é è ô",
                 "bo": "དཀ བཀ རྐ སྐ མཁ ་", "ml": "ണ്\u200d ൺ ഃ", "yi": "ו י"}


def letters_of(tag: str) -> list[str]:
    language = tag.split("-")[0]
    exemplars = list(icu.LocaleData(language).getExemplarSet())
    letters = [letter for letter in exemplars if unicodedata.category(letter[0])[0] == "L"]
    few = letters if len(letters) < 100 else letters[:80] + letters[80::40]
    return few + EXTRA_LETTERS.get(language, "").split() * 3 + list("az19" if "-kr-" in tag else "")


def unescaped(rules: str) -> str:
    """ICU4C leaves \\u0301 to the program that hands it the rules."""
    def character(code: re.Match[str]) -> str:
        own = chr(int(code[0][2:], 16))
        if own.isalnum() or not own.isascii():
            return own
        is_quoted = re.sub(r"#.*|\\.", "", rules[:code.start()]).count("'") % 2 == 1
        return own if is_quoted else "\\" + own
    return re.sub(r"\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}", character, rules)


def items_of(rules: str) -> list[str]:
    """The texts that the rules place or start from."""
    item = r"(?:\\.|'[^']*'|[^\s!-/:-@\[-`{-~])+"
    items: list[str] = []
    for star, text in re.findall(rf"#.*|\[[^\]]*\]|(\*\s*)?({item})", unescaped(rules)):
        plain = re.sub(r"\\(.)|'([^']*)'", lambda part: part[1] or part[2] or "'", text)
        items += plain if star else [plain]
    return [item for item in items if item]


def words_from(letters: list[str], count: int, seed: str) -> set[str]:
    chance = random.Random(seed)
    words: set[str] = set()
    while len(words) < count:
        parts = chance.choices(letters, k=chance.randint(1, 4))
        word = "".join(parts)
        bare = "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
        twins = [word.title(), word.upper(), bare, word + chance.choice(letters), " ".join(parts), "-".join(parts)]
        words.update(unicodedata.normalize("NFC", twin) for twin in [word, *chance.sample(twins, 3)] if twin)
    return words


def write(path: Path, words: set[str], collator: icu.Collator) -> None:
    collator.setAttribute(icu.UCollAttribute.NORMALIZATION_MODE, icu.UCollAttributeValue.ON)
    by_key = {collator.getSortKey(word): word for word in sorted(words)}
    path.write_text("".join(by_key[key] + "\n" for key in sorted(by_key)), encoding="utf-8")


def main() -> None:
    rules_dir = Path(sys.argv[1]) if len(sys.argv) > 1 else HERE / "rules"
    out = Path(sys.argv[2]) if len(sys.argv) > 2 else HERE
    count = int(sys.argv[3]) if len(sys.argv) > 3 else 300
    for folder in ("locales", "rules"):
        (out / folder).mkdir(parents=True, exist_ok=True)
    for tag in LOCALES:
        letter_by_letter = "" if "-ka-" in tag else ("-" if "-u-" in tag else "-u-") + "ka-shifted-ks-level4-kv-symbol"
        collator = icu.Collator.createInstance(icu.Locale.forLanguageTag(tag + letter_by_letter))
        write(out / "locales" / f"{tag}.txt", words_from(letters_of(tag), count, tag), collator)
    for path in sorted(rules_dir.glob("*.rules")):
        rules = unescaped(path.read_text("utf-8"))
        letters = (items_of(rules) + " ".join(re.findall(r"# also (.*)", rules)).split()) * 2 + list("abcdeghnostzéè")
        collator = icu.RuleBasedCollator("[alternate shifted][maxVariable symbol][strength 4]" + rules)
        write(out / "rules" / f"{path.stem}.txt", words_from(letters, count, path.stem), collator)


if __name__ == "__main__":
    main()
