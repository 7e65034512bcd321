//! The words by which columns are known, in their names and in their cells. All are in lower case.

use crate::dictionary::Role;

/// What a name says that its column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Role(Role),
    /// What many entries share: a lesson, a level, a subject.
    Label,
    Status,
    Housekeeping,
}

/// Names besides a role's usual ones, without blanks. Unlike those, they do not work in a format.
pub const NAMES: &[(Topic, &str)] = &[
    (
        Topic::Role(Role::Headword),
        "words terms headwords morpheme lexicalunit citationform orthography kanji hanzi simplified wörter vokabel \
         vokabeln woord woorden mot mots terme termes vedette palabra palabras término termino vocablo \
         vocabulario vocabulaire palavra termo parola parole termine vocabolo paraula cuvânt termen ord \
         sana termi sõna szó słowo słówko hasło termin slovo pojem riječ reč beseda žodis vārds kelime \
         sözcük terim söz kata istilah từ từvựng thuậtngữ salita neno gair focal vorto hitza λέξη όρος \
         слово термин термін дума реч сөз үг բառ სიტყვა מילה מונח كلمة الكلمة مصطلح المصطلح کلمه واژه \
         لغت لفظ शब्द শব্দ சொல் పదం คำ คำศัพท์ 単語 用語 語彙 見出し語 見出し 言葉 漢字 表記 原文 单词 單詞 單字 \
         词 詞 词语 詞語 词汇 詞彙 词条 詞目 生词 术语 術語 汉字 简体 단어 용어 어휘 표제어",
    ),
    (
        Topic::Role(Role::Translation),
        "translated übersetzungen uebersetzung vertaling traduccion tradução traducao traduzione traducció \
         traducere översättning oversættelse oversettelse þýðing käännös tõlge fordítás tłumaczenie překlad \
         preklad prijevod prevod vertimas tulkojums çeviri karşılık tərcümə terjemahan dịch salin tafsiri \
         cyfieithiad aistriúchán traduko glosa glose μετάφραση перевод переклад пераклад превод аударма \
         орчуулга թարգմանություն თარგმანი תרגום ترجمة الترجمة ترجمه معادل ترجمہ अनुवाद অনুবাদ คำแปล 訳 和訳 英訳 \
         訳語 対訳 日本語訳 翻訳 翻译 翻譯 译文 譯文 译名 번역",
    ),
    (
        Topic::Role(Role::Definition),
        "defn desc sense erklärung erläuterung beschreibung betekenis definitie omschrijving uitleg sens \
         signification explication significado definicion descripción definição definicao descrição \
         significato definizione descrizione definició definiție betydelse betydning förklaring forklaring \
         merkitys määritelmä tähendus jelentés znaczenie definicja opis význam definice značenje reikšmė \
         anlam anlamı tanım açıklama məna arti makna definisi nghĩa địnhnghĩa kahulugan maana ystyr brí \
         signifo difino σημασία ορισμός значение определение толкование описание значення визначення \
         משמעות פירוש הגדרה معنى المعنى تعريف التعريف معنی تعریف अर्थ परिभाषा অর্থ பொருள் అర్థం ความหมาย 意味 定義 \
         説明 解説 意思 释义 釋義 含义 含義 定义 解释 解釋 词义 뜻 의미 정의 설명",
    ),
    (
        Topic::Role(Role::PartOfSpeech),
        "partsofspeech wordtype woordsoort classegrammaticale catégoriegrammaticale categoríagramatical \
         classegramatical ordklass ordklasse sanaluokka szófaj częśćmowy slovnídruh kelaskata loạitừ \
         частьречи частинамови 品詞 词性 詞性 词类 품사",
    ),
    (
        Topic::Role(Role::Pronunciation),
        "pronounciation reading readings kana hiragana furigana yomi romaji pinyin zhuyin bopomofo jyutping transcription \
         transliteration translit romanization romanisation romanized phonemic lautschrift umschrift \
         uitspraak prononciation phonétique pronunciación pronúncia pronuncia uttal wymowa výslovnost \
         okunuş phiênâm произношение транскрипция вимова تلفظ النطق उच्चारण คำอ่าน 読み 読み方 よみ ふりがな かな \
         ひらがな 仮名 発音 拼音 注音 音标 音標 读音 发音 발음",
    ),
    (
        Topic::Role(Role::Example),
        "sentence sentences beispiele beispielsatz voorbeeld exemple ejemplo exemplo esempio exempel \
         eksempel esimerkki példa przykład příklad örnek contoh vídụ пример приклад مثال उदाहरण ตัวอย่าง 例文 \
         用例 例句 예문",
    ),
    (
        Topic::Role(Role::Comments),
        "comments anmerkung anmerkungen bemerkung kommentar notiz opmerking remarque commentaire nota notas \
         comentario observaciones observações uwagi poznámka catatan ghichú примечание комментарий примітка \
         ملاحظات توضیحات 備考 メモ 备注 備註 注释 비고",
    ),
    (Topic::Role(Role::Synonym), "synonyme synonymes sinónimos sinônimos sinonimi синонимы 類義語 同义词"),
    (Topic::Role(Role::Gender), "genus geschlecht género gênero genere geslacht rodzaj род"),
    (Topic::Role(Role::HeadwordArticle), "article artikel artículo artigo articolo lidwoord"),
    (Topic::Role(Role::PictureCaption), "caption"),
    (Topic::Role(Role::Language), "lang languagecode langcode lcode locale sprache langue idioma язык"),
    (
        Topic::Label,
        "category categories type kind class group topic theme subject domain domains field tag tags level \
         lesson unit chapter section week day page book set difficulty frequency freq count cefr hsk jlpt \
         letter dialect dialects register kategorie thema lektion kapitel fachgebiet catégorie domaine leçon \
         niveau categoría categoria tema tipo lección nivel kategori категория тема урок уровень 分類 \
         カテゴリ 課 分类 类别 분류",
    ),
    (Topic::Status, "status evaluation approval statut estado статус"),
    (
        Topic::Housekeeping,
        "# № no. nr num index idx rank order key link links href permalink anchor sound file filename path \
         deck notetype editor user username contributor owner version revision hash datum fecha дата 番号 \
         序号 编号 번호 stt",
    ),
    (Topic::Housekeeping, HOUSEKEEPING_WORDS),
];

/// A name that has one of these anywhere is not for the reader.
pub const HOUSEKEEPING_WORDS: &str = "id ids uid uuid guid oid url urls uri slug audio mp3 ogg wav date \
    timestamp created updated modified edited author creator reliability license licence copyright attribution";

/// They add nothing to a name: `lexeme.default`, `English text`.
pub const FILLERS: &str = "text value default main primary form forms name in the of";

pub const WORD_CLASSES: &str = "noun verb adjective adverb pronoun preposition postposition conjunction \
    interjection determiner article numeral number particle prefix suffix affix classifier phrase \
    expression idiom exclamation abbreviation auxiliary modal proper phrasal transitive intransitive \
    nouns verbs adjectives adverbs n v a adj adv pron pro prep postp conj cnj interj intj int det art num \
    part prt aux propn adp vt vi vb nn vtr vintr tr intr nm nf np pn phr expr abbr pl sg m f s \
    substantiv nomen adjektiv pronomen präposition konjunktion nom verbe adjectif adverbe pronom \
    préposition conjonction sustantivo substantivo sostantivo verbo adjetivo aggettivo adverbio advérbio \
    avverbio pronombre preposición существительное глагол прилагательное наречие союз предлог местоимение частица междометие числительное сущ гл прил нар \
    名詞 動詞 形容詞 形容動詞 副詞 助詞 代名詞 接続詞 名词 动词 形容词 副词 代词 量词 名 動 动 形 副 명사 동사 형용사 부사";

pub const ARTICLES: &str = "der die das le la les l l' l’ un une el los las una il lo i gli o a os as de het \
    en ett et ei the an ο η το";

pub const GENDERS: &str = "m f n c mf masc fem neut masculine feminine neuter common pl м ж с";

pub const STATUSES: &str = "approved preferred admitted deprecated superseded obsolete forbidden rejected \
    recommended not draft proposed pending reviewed verified new final allowed";

pub const FLAGS: &str = "true false yes no y n x ✓ ✔";
