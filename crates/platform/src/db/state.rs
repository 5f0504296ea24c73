//! Small named records that outlive the process.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Db, Result, Row, Sql, Tx};
use crate::sql;

/// A value stored as JSON in the `state` table under `NAME`. It reads as its default until saved.
pub trait State: Default + Serialize + DeserializeOwned {
    const NAME: &'static str;
}

/// Selects the JSON of `T`. It can serve as a subquery.
pub fn select<T: State>() -> Sql {
    sql!("SELECT value FROM state WHERE name = ?", T::NAME)
}

fn decode<T: State>(row: Option<Row>) -> Result<T> {
    row.map_or_else(|| Ok(T::default()), |row| row.json("value"))
}

impl Db {
    pub async fn state<T: State>(&self) -> Result<T> {
        decode(self.first(select::<T>()).await?)
    }
}

impl Tx {
    pub async fn state<T: State>(&mut self) -> Result<T> {
        decode(self.first(select::<T>()).await?)
    }

    pub async fn update_state<T: State>(&mut self, change: impl FnOnce(&mut T)) -> Result<()> {
        let mut state = self.state().await?;
        change(&mut state);
        let upsert = sql!(
            "INSERT INTO state (name, value) VALUES (?, ?)
             ON CONFLICT (name) DO UPDATE SET value = excluded.value",
            T::NAME,
            serde_json::json!(state).to_string(),
        );
        self.execute(upsert).await.map(drop)
    }
}
