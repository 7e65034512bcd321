//! What a reader writes to: fields, then one record after another.

use foldhash::HashMap;

use super::draft::{Draft, NodeId};
use super::rich::MarkedRange;
use super::store::{Cell, Store};
use super::text::{TextBuffer, TextRange};
use super::{
    About, Dictionary, Entry, Field, FieldId, Fields, FlawKind, Level, NO_TERM, Origin, Role, Value, html,
};
use crate::diagnostic::{Error, Result};
use crate::encoding::SharedText;
use crate::parallel::Threads;

/// More than a spreadsheet has columns.
pub const MOST_FIELDS: usize = 20_000;

/// How the nodes below an entry come about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    /// Flat rows: those equal on a level share that node.
    ByValue,
    AsGiven,
    /// As given, and two records stay two entries even if they have one headword.
    Separate,
}

/// One item of a bundle: an example, whose translations and reference go with it.
#[derive(Debug, Clone, Copy)]
pub struct BundleItem {
    node: NodeId,
    bundle: FieldId,
    position: u32,
}

#[derive(Debug, Clone)]
pub struct Builder {
    pub about: About,
    pub fields: Fields,
    pub grouping: Grouping,
    pub origin: Origin,
    /// For a record without a headword, the first of these that is filled becomes that.
    pub spare_headwords: Vec<FieldId>,
    /// Whether codes such as `&amp;` in plain values become signs.
    pub decodes_entities: bool,
    /// How many values had such codes.
    pub decoded_entities: usize,
    pub(super) store: Store,
    pub(super) entries: Vec<Entry>,
    pub(super) draft: Draft,
    headword: Option<FieldId>,
    /// All cells of the last row, if the last entry ends with one.
    last_row: Vec<Cell>,
    /// A buffer for the row being written.
    row: Vec<Cell>,
    /// For each field, the last value that was not plain in the file.
    last_added: Vec<TextRange>,
    has_too_many_fields: bool,
}

impl Builder {
    pub fn new(grouping: Grouping) -> Self {
        Self {
            about: About::default(),
            fields: Fields::default(),
            grouping,
            origin: Origin::default(),
            spare_headwords: Vec::new(),
            decodes_entities: false,
            decoded_entities: 0,
            store: Store::default(),
            entries: Vec::new(),
            draft: Draft::new(),
            headword: None,
            last_row: Vec::new(),
            row: Vec::new(),
            last_added: Vec::new(),
            has_too_many_fields: false,
        }
    }

    /// If `keeps_places`, no records are merged, and each has its place.
    pub fn with_places(grouping: Grouping, keeps_places: bool) -> Self {
        let mut builder = Self::new(grouping);
        builder.origin.keeps_places = keeps_places;
        builder
    }

    /// Adds a field. Past [`MOST_FIELDS`] it is [`Builder::finish`] that fails.
    pub fn add_field(&mut self, mut field: Field) -> FieldId {
        if self.fields.list.len() >= MOST_FIELDS {
            self.has_too_many_fields = true;
            return FieldId(0);
        }
        field.role = field.role.filter(|&role| self.fields.with_role(role).is_none());
        let is_headword = field.role == Some(Role::Headword);
        if is_headword {
            field.level = Level::Entry;
        }
        let id = self.fields.push(field);
        if is_headword {
            self.headword = Some(id);
        }
        id
    }

    pub(super) fn use_fields(&mut self, fields: Fields) {
        self.headword = fields.with_role(Role::Headword);
        self.fields = fields;
    }

    pub fn is_overfull(&self) -> bool {
        self.has_too_many_fields
    }

    /// From now on, values that are slices of `file` are not copied. There must be none yet.
    pub fn point_into(&mut self, file: &SharedText) {
        debug_assert_eq!(self.store.text.len(), 0);
        self.store.text = TextBuffer::beginning_with(file);
    }

    /// Makes room for the values in `bytes` of input, so that the buffers need not move.
    pub fn reserve(&mut self, bytes: usize) {
        self.store.text.reserve(bytes);
        let _ = self.store.cells.try_reserve(bytes / size_of::<Cell>());
    }

    /// Adds a node below `parent` in the record being read. Levels may be skipped.
    pub fn child(&mut self, parent: NodeId, level: Level) -> NodeId {
        self.draft.child(parent, level)
    }

    /// Gives `field` a value, unless `raw` is blank. Several values in one node are joined.
    ///
    /// On a node above the field's level the value holds for all nodes below; on a node below
    /// it, the value goes to the ancestor.
    #[inline]
    pub fn set(&mut self, node: NodeId, field: FieldId, raw: &str) {
        if raw.is_empty() {
            return;
        }
        let (start, length) = self.store.text.find_plain(raw).unwrap_or_else(|| self.add_text(field, raw));
        let Field { level, usage, .. } = &mut self.fields[field];
        if length > 0 {
            usage.count(length);
            self.draft.set(node, Cell { start, length, field, level: *level, opens: None });
        }
    }

    /// Like [`Builder::set`], for text with spans.
    pub fn set_rich(&mut self, node: NodeId, field: FieldId, value: Value<'_>) {
        let cell = self.push_value(field, value, None);
        if cell.length > 0 {
            self.draft.set(node, cell);
        }
    }

    /// Begins the next item, in `node`, of the bundle whose first field is `bundle`.
    pub fn next_item(&mut self, node: NodeId, bundle: FieldId) -> BundleItem {
        self.fields[bundle].bundle = Some(bundle);
        let count = self.draft.bundles.entry((node, bundle)).or_default();
        *count += 1;
        BundleItem { node, bundle, position: *count - 1 }
    }

    /// Gives `field` its value in `item`, and so makes it one of that bundle.
    pub fn set_in_item(&mut self, item: BundleItem, field: FieldId, value: Value<'_>) {
        let cell = self.push_value(field, value, Some(item.position));
        let field = &mut self.fields[field];
        field.bundle = field.bundle.or(Some(item.bundle));
        field.usage.has_line_breaks |= field.separator == "\n";
        if cell.length > 0 {
            self.draft.set(item.node, cell);
        }
    }

    fn push_value(&mut self, field: FieldId, value: Value<'_>, position: Option<u32>) -> Cell {
        let (start, length) = self.store.push_value(value, position);
        let cell = Cell { start, length, field, level: self.fields[field].level, opens: None };
        let usage = &mut self.fields[field].usage;
        usage.count(length);
        usage.note_signs(self.store.text_of(&cell));
        usage.has_items_from_above |= value.written_at().is_some();
        cell
    }

    #[inline(never)]
    fn add_text(&mut self, field: FieldId, raw: &str) -> TextRange {
        if self.last_added.len() <= field.index() {
            self.last_added.resize(field.index() + 1, (0, 0));
        }
        let decoded = if self.decodes_entities { html::without_entities(raw) } else { None };
        self.decoded_entities += usize::from(decoded.is_some());
        let raw = decoded.as_deref().unwrap_or(raw);
        // Flat rows repeat the values of the levels above; those are stored once.
        let last = &mut self.last_added[field.index()];
        let text = &mut self.store.text;
        if text.bytes(*last) != raw.as_bytes() {
            *last = text.add(raw);
        }
        self.fields[field].usage.note_signs(text.get(*last));
        *last
    }

    /// Ends the record that began at `place`.
    pub fn end_record(&mut self, place: usize) {
        let has_headword = self.draft.values.iter().any(|(_, cell)| Some(cell.field) == self.headword);
        let has_headword = has_headword || self.promote_spare_headword() || self.mark_missing_term();
        if !has_headword {
            if !self.draft.values.is_empty() {
                self.origin.note(place, FlawKind::NoHeadword);
            }
        } else if self.origin.keeps_places {
            self.entries.push(self.draft.write(&mut self.store, &self.fields));
            self.origin.records.push(place);
        } else if self.grouping == Grouping::ByValue && self.draft.is_single_row() {
            self.write_row();
        } else {
            self.entries.push(self.draft.write(&mut self.store, &self.fields));
            self.last_row.clear();
        }
        self.draft.clear();
    }

    /// A concept prints as long as it has a term in any language.
    fn mark_missing_term(&mut self) -> bool {
        let has_term = self.draft.values.iter().any(|(_, cell)| self.about.languages.contains(&cell.field));
        let (Some(headword), true) = (self.headword, has_term) else { return false };
        self.set(NodeId::ROOT, headword, NO_TERM);
        true
    }

    fn promote_spare_headword(&mut self) -> bool {
        let values = &mut self.draft.values;
        let place = |spare: &FieldId| {
            values.iter().position(|&(node, cell)| node == NodeId::ROOT && cell.field == *spare)
        };
        let Some((at, headword)) = self.spare_headwords.iter().find_map(place).zip(self.headword) else {
            return false;
        };
        let cell = &mut values[at].1;
        cell.field = headword;
        cell.level = Level::Entry;
        self.fields[headword].usage.count(cell.length);
        self.fields[headword].usage.note_signs(self.store.text_of(cell));
        true
    }

    /// Adds a row to the last entry if it belongs there, sharing the nodes that are equal.
    fn write_row(&mut self) {
        let Self { store, row, last_row, .. } = self;
        row.clear();
        row.extend(self.draft.values.iter().map(|&(_, cell)| cell));
        store.order_and_join(row, 0, &self.fields);
        let shared = store.node_values(row).shared_cells(&store.node_values(last_row));
        let levels = [row.get(shared), last_row.get(shared)].into_iter().flatten().map(|cell| cell.level);
        let Some(opens) = levels.min() else { return };
        let first = store.cells.len();
        store.cells.extend_from_slice(&row[row.iter().filter(|cell| cell.level < opens).count()..]);
        store.close_template(first, opens);
        match self.entries.last_mut() {
            Some(entry) if opens > Level::Entry => entry.end = store.cells.len() as u32,
            _ => self.entries.push(store.entry_from(first)),
        }
        std::mem::swap(row, last_row);
    }

    /// Adds the records of `later`, which began as a copy of this builder with `common` fields.
    pub fn append(&mut self, later: Self, common: usize, threads: Threads) {
        let key = |field: &Field| (field.name.clone(), field.level);
        let added = self.fields.iter().skip(common);
        let added: HashMap<_, _> = added.map(|(id, field)| (key(field), id)).collect();
        let mut ids = Vec::new();
        for (id, field) in later.fields.iter() {
            let known = if id.index() < common { Some(id) } else { added.get(&key(field)).copied() };
            if let Some(id) = known {
                self.fields[id].usage.add(field.usage);
            }
            ids.push(known.unwrap_or_else(|| self.add_field(field.clone())));
        }

        for (field, &id) in later.fields.list.iter().zip(&ids) {
            if let Some(bundle) = field.bundle {
                self.fields[id].bundle = Some(ids[bundle.index()]);
            }
        }

        let shift = self.store.text.shift();
        let first = self.store.cells.len();
        self.store
            .spans
            .extend(later.store.spans.iter().map(|&span| MarkedRange { owner: shift(span.owner), ..span }));
        let cells = later.store.cells.into_iter().map(|cell| {
            let field = ids.get(cell.field.index()).copied().unwrap_or(FieldId::NONE);
            Cell { start: shift(cell.start), field, ..cell }
        });
        let moved =
            |entry: &Entry| Entry { start: entry.start + first as u32, end: entry.end + first as u32 };
        let own = &mut self.store;
        let entries = &mut self.entries;
        threads.both(
            || own.cells.extend(cells),
            || {
                own.text.append(later.store.text);
                entries.extend(later.entries.iter().map(moved));
            },
        );
        if !ids.is_sorted() {
            for template in self.store.cells[first..].chunk_by_mut(|_, next| next.opens.is_none()) {
                let opens = template[0].opens.take();
                template.sort_by_key(|cell| (cell.level, cell.field));
                template[0].opens = opens;
            }
        }
        self.origin.records.extend(later.origin.records);
        self.origin.flaws.extend(later.origin.flaws);
        self.decoded_entities += later.decoded_entities;
        self.has_too_many_fields |= later.has_too_many_fields;
        self.last_row.clear();
    }

    /// Programs write the homograph number 1 as `1.0` if its column has gaps.
    fn drop_decimal_zeros(&mut self) {
        let numbers = self.fields.with_role(Role::Homograph);
        if let Some(field) = numbers.filter(|&field| self.fields[field].usage.longest > 2) {
            let Store { cells, text, .. } = &mut self.store;
            for cell in cells.iter_mut().filter(|cell| cell.field == field) {
                if text
                    .get(cell.place())
                    .strip_suffix(".0")
                    .is_some_and(|number| number.parse::<u32>().is_ok())
                {
                    cell.length -= 2;
                }
            }
        }
    }

    pub fn finish(mut self, threads: Threads) -> Result<Dictionary> {
        if self.has_too_many_fields {
            return Err(Error::new(format!("the dictionary has more than {MOST_FIELDS} fields"))
                .help("keep words in values, not in the names of keys, columns or markers"));
        }
        if u32::try_from(self.store.text.len().max(2 * self.store.cells.len())).is_err() {
            return Err(Error::new("the dictionary has more than 4 GB of text").help("divide it"));
        }
        let headword = self.headword.unwrap_or_else(|| self.add_field(Field::standard(Role::Headword)));
        self.fields.make_names_unique();
        self.drop_decimal_zeros();
        let Self { about, fields, store, entries, grouping, origin, .. } = self;
        let origin = if origin.keeps_places { origin } else { Origin::default() };
        let mut dictionary = Dictionary { about, fields, headword, store, entries, grouping, origin };
        if grouping != Grouping::Separate && !dictionary.origin.keeps_places {
            dictionary.merge_entries(threads);
        }
        Ok(dictionary)
    }
}
