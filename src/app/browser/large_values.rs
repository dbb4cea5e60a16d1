//! Values too large for web storage's few megabytes. They are kept in IndexedDB, and web storage holds a reference.
//!
//! A reference is written only once its value is safely stored, so closing the page part way loses nothing that was there.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use js_sys::{Array, Promise};
use leptos::prelude::{set_timeout, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

const DATABASE: &str = "eua-explorer";
const STORE: &str = "values";
/// Starts a reference, with the version of this format. No packed value has a space.
const MARK: &str = "database 1 ";
/// Forty pieces of work of this size, each with a backdrop, still fit in web storage.
const MOST_SMALL_BYTES: usize = 50_000;
/// Enough for the work on the map and its backdrop, and for the work before.
const MOST_AT_HAND: usize = 4;
/// Another tab may have stored a value and not yet its reference. This is ample time for that.
const GRACE: Duration = Duration::from_secs(5);

thread_local! {
    /// References with their values, the latest last. `None` for one that is lost.
    static AT_HAND: RefCell<Vec<(String, Option<String>)>> = RefCell::default();
}

pub fn is_large(value: &str) -> bool {
    value.len() > MOST_SMALL_BYTES
}

pub fn is_reference(stored: &str) -> bool {
    stored.starts_with(MARK)
}

/// The value that `stored` is or refers to, if it has been loaded. A reference to a lost value is given as it is.
pub fn at_hand(stored: String) -> Option<String> {
    if !is_reference(&stored) {
        return Some(stored);
    }
    let value = AT_HAND.with_borrow(|all| {
        Some(
            all.iter()
                .find(|(reference, _)| *reference == stored)?
                .1
                .clone(),
        )
    })?;
    Some(value.unwrap_or(stored))
}

fn keep_at_hand(reference: String, value: Option<String>) {
    AT_HAND.with_borrow_mut(|all| {
        all.retain(|(other, _)| *other != reference);
        all.push((reference, value));
        all.drain(..all.len().saturating_sub(MOST_AT_HAND));
    });
}

/// Says whether the value is there.
pub async fn load(reference: String) -> bool {
    let value = transact(IdbTransactionMode::Readonly, |store| {
        store.get(&reference.as_str().into())
    })
    .await;
    let value = value.and_then(|value| value.as_string());
    let is_there = value.is_some();
    keep_at_hand(reference, value);
    is_there
}

/// What to put in web storage for `value`: a reference, or the value itself if it is small or the database refuses it.
pub async fn stow(value: String) -> String {
    if !is_large(&value) {
        return value;
    }
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    let reference = format!("{MARK}{:x}", hasher.finish());
    let put = |store: &IdbObjectStore| {
        store.put_with_key(&value.as_str().into(), &reference.as_str().into())
    };
    if transact(IdbTransactionMode::Readwrite, put).await.is_none() {
        return value;
    }
    keep_at_hand(reference.clone(), Some(value));
    reference
}

/// Deletes the values to which `references` has none, now and a little later.
pub async fn sweep(references: fn() -> Vec<String>) {
    let Some(keys) = transact(IdbTransactionMode::Readonly, IdbObjectStore::get_all_keys).await
    else {
        return;
    };
    let mut unused: Vec<String> = Array::from(&keys)
        .iter()
        .filter_map(|key| key.as_string())
        .collect();
    let mut spare_those_in_use = || {
        let in_use = references();
        unused.retain(|key| is_reference(key) && !in_use.contains(key));
    };
    spare_those_in_use();
    let _ = JsFuture::from(Promise::new(&mut |resolve, _| {
        set_timeout(move || drop(resolve.call0(&JsValue::NULL)), GRACE)
    }))
    .await;
    spare_those_in_use();
    for key in unused {
        transact(IdbTransactionMode::Readwrite, |store| {
            store.delete(&key.as_str().into())
        })
        .await;
    }
}

/// The request's result, once its transaction is committed.
async fn transact(
    mode: IdbTransactionMode,
    ask: impl FnOnce(&IdbObjectStore) -> Result<IdbRequest, JsValue>,
) -> Option<JsValue> {
    let database = open().await?;
    let transaction = database.transaction_with_str_and_mode(STORE, mode).ok()?;
    // It stays open until the transaction is over.
    database.close();
    let request = ask(&transaction.object_store(STORE).ok()?).ok()?;
    let ended = Promise::new(&mut |resolve, reject| {
        transaction.set_oncomplete(Some(&resolve));
        transaction.set_onabort(Some(&reject));
    });
    JsFuture::from(ended).await.ok()?;
    request.result().ok()
}

async fn open() -> Option<IdbDatabase> {
    let request = window()
        .indexed_db()
        .ok()??
        .open_with_u32(DATABASE, 1)
        .ok()?;
    let database = |request: &IdbRequest| {
        request
            .result()
            .ok()
            .map(JsCast::unchecked_into::<IdbDatabase>)
    };
    let create = Closure::<dyn Fn()>::new({
        let request = request.clone();
        move || drop(database(&request).map(|database| database.create_object_store(STORE)))
    });
    request.set_onupgradeneeded(Some(create.as_ref().unchecked_ref()));
    let opened = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(opened).await.ok()?;
    database(&request)
}
