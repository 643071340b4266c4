//! Values as CBOR, with errors that say which field is at fault.

use anyhow::{Result, anyhow};
use ciborium::{de, ser};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use std::marker::PhantomData;

pub fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map_err(|error| match error {
        ser::Error::Io(error) => anyhow!(error),
        ser::Error::Value(cause) => anyhow!(cause),
    })?;
    Ok(bytes)
}

/// The bytes must hold one value and nothing else. The error is the cause, in words.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let mut rest = bytes;
    match ciborium::from_reader(&mut rest) {
        Ok(value) if rest.is_empty() => Ok(value),
        Ok(_) => Err("it is too long".into()),
        Err(de::Error::Io(_)) => Err("it is cut short".into()),
        Err(de::Error::Semantic(_, cause)) => Err(match ciborium::from_reader::<Fault<T>, _>(bytes) {
            Ok(Fault(Some(place), _)) => format!("at {place}: {cause}"),
            _ => cause,
        }),
        Err(de::Error::Syntax(_) | de::Error::RecursionLimitExceeded) => {
            Err("its contents make no sense".into())
        }
    }
}

/// Where the reading of a `T` fails, as in `machine.Pdp11.devices.rk.drives[0]`.
struct Fault<T>(Option<String>, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Fault<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let error = serde_path_to_error::deserialize::<D, T>(deserializer).err();
        let inner = error.filter(|error| error.path().iter().len() > 0);
        Ok(Self(inner.map(|error| error.path().to_string()), PhantomData))
    }
}
