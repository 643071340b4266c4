//! What Shellmound's machines share: time, disks and serial lines.
