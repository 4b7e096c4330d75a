//! Build products, kept under the hash of everything that went into them.

use std::path::{self, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

/// A folder of build products. Deleting it costs only time.
pub struct Cache(PathBuf);

impl Cache {
    /// `EDLS_CACHE`, or else `edls` in the user's cache folder.
    pub fn user() -> Result<Self> {
        let var = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let dir = var("EDLS_CACHE")
            .or_else(|| Some(var("XDG_CACHE_HOME")?.join("edls")))
            .or_else(|| Some(env::home_dir()?.join(".cache/edls")))
            .context("there is no home folder to keep builds in: set EDLS_CACHE")?;
        Self::at(&dir)
    }

    pub fn at(dir: &Path) -> Result<Self> {
        Ok(Self(path::absolute(dir)?))
    }

    /// The product of `inputs`. If it is missing, `make` writes it as `name` in an empty folder.
    ///
    /// It is then renamed into place, so a concurrent or interrupted run never sees half of one.
    pub fn get(
        &self,
        name: &str,
        inputs: &[&str],
        make: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        let mut hash = Sha256::new();
        for input in inputs {
            hash.update((input.len() as u64).to_le_bytes());
            hash.update(input);
        }
        let key: String = hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect();
        let product = self.0.join(format!("{key}-{name}"));
        if !product.is_file() {
            let unwritable =
                || format!("cannot write to the cache {} (EDLS_CACHE moves it)", self.0.display());
            fs::create_dir_all(&self.0).with_context(unwritable)?;
            let work =
                tempfile::Builder::new().prefix("build-").tempdir_in(&self.0).with_context(unwritable)?;
            make(work.path())?;
            let made = work.path().join(name);
            fs::File::open(&made)?.sync_all()?;
            fs::rename(made, &product).with_context(unwritable)?;
        }
        Ok(product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_is_made_once_for_each_input_and_a_failure_leaves_nothing() {
        let dir = tempfile::tempdir().unwrap();
        let cache = Cache::at(dir.path()).unwrap();
        let write = |work: &Path| Ok(fs::write(work.join("x"), "made")?);
        assert!(
            cache.get("x", &["ab", "c"], |work| write(work).and(Err(anyhow::anyhow!("failed")))).is_err()
        );
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 0);

        let first = cache.get("x", &["ab", "c"], write).unwrap();
        assert_eq!(cache.get("x", &["ab", "c"], |_| panic!("made twice")).unwrap(), first);
        assert_ne!(cache.get("x", &["a", "bc"], write).unwrap(), first);
    }
}
