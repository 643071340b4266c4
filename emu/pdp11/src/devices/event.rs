//! What devices arrange to happen later.

use serde::{Deserialize, Serialize};

/// Something that a device has arranged to happen later. The numbers are lines or drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    #[serde(rename = "ClockTick")]
    ClockTick,
    #[serde(rename = "Received")]
    Received(usize),
    #[serde(rename = "Transmitted")]
    Transmitted(usize),
    #[serde(rename = "RkDone")]
    RkDone,
    #[serde(rename = "RkSeekDone")]
    RkSeekDone(usize),
    #[serde(rename = "RpTransferDone")]
    RpTransferDone,
    #[serde(rename = "RpPositioned")]
    RpPositioned(usize),
    #[serde(rename = "RlDone")]
    RlDone,
    #[serde(rename = "TapeMoving")]
    TapeMoving,
    #[serde(rename = "TapeDone")]
    TapeDone,
    #[serde(rename = "FrameRead")]
    FrameRead,
    #[serde(rename = "FramePunched")]
    FramePunched,
    #[serde(rename = "Printed")]
    Printed,
    #[serde(rename = "DzReceived")]
    DzReceived(usize),
    #[serde(rename = "DzTransmitted")]
    DzTransmitted(usize),
    #[serde(rename = "DcReceived")]
    DcReceived(usize),
    #[serde(rename = "DcTransmitted")]
    DcTransmitted(usize),
    #[serde(rename = "RfDone")]
    RfDone,
    #[serde(rename = "DectapeMoved")]
    DectapeMoved,
    #[serde(rename = "FloppyDone")]
    FloppyDone,
    #[serde(rename = "MscpDisk")]
    MscpDisk,
    #[serde(rename = "MscpTape")]
    MscpTape,
    #[serde(rename = "CounterZero")]
    CounterZero,
    #[serde(rename = "HkDone")]
    HkDone,
    #[serde(rename = "HkPositioned")]
    HkPositioned(usize),
    #[serde(rename = "TsDone")]
    TsDone,
}

impl Event {
    /// Whether it ends a drive's movement or transfer.
    pub fn is_mechanical(&self) -> bool {
        !matches!(
            self,
            Self::ClockTick
                | Self::CounterZero
                | Self::Received(_)
                | Self::Transmitted(_)
                | Self::DzReceived(_)
                | Self::DzTransmitted(_)
                | Self::DcReceived(_)
                | Self::DcTransmitted(_)
        )
    }
}
