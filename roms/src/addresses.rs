/// Where the Prime's ROM is loaded, clear of the record that it reads.
pub const PRIME_ADDRESS: u16 = 0o10000;
const PDP11_ADDRESS: u16 = 0o173000;
