//! A file's bytes in memory, and text that lies in them.

use std::ops::Deref;
use std::sync::Arc;

use yoke::Yoke;

#[derive(Debug)]
pub enum Bytes {
    Small(Vec<u8>),
    /// A copy in memory of its own, which can have large pages. They fill much faster.
    #[cfg(not(target_family = "wasm"))]
    Large(memmap2::MmapMut),
    /// One of a host's files in memory.
    Shared(Arc<Vec<u8>>),
}

impl Bytes {
    pub fn into_vec(self) -> Vec<u8> {
        match self {
            Self::Small(bytes) => bytes,
            other => other.to_vec(),
        }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Small(bytes) => bytes,
            #[cfg(not(target_family = "wasm"))]
            Self::Large(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// Text that keeps the bytes alive in which it lies.
#[derive(Debug, Clone)]
pub struct SharedText(pub(super) Yoke<&'static str, Option<Arc<Bytes>>>);

impl Default for SharedText {
    fn default() -> Self {
        Self(Yoke::new_owned(""))
    }
}

impl From<String> for SharedText {
    fn from(text: String) -> Self {
        let bytes = Arc::new(Bytes::Small(text.into_bytes()));
        let text = Yoke::attach_to_cart(bytes, |bytes| simdutf8::basic::from_utf8(bytes).unwrap_or_default());
        Self(text.wrap_cart_in_option())
    }
}

impl Deref for SharedText {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.0.get()
    }
}
