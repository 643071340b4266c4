//! Small archives in each format, written from the formats' manual pages.

pub type Files<'a> = &'a [(&'a str, &'a [u8])];

/// 1977-05-31 00:00.
pub const DATE: u32 = 233_884_800;
pub const BLOCK: usize = 512;

pub fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// The PDP-11 has the high word first.
pub fn long(value: usize) -> Vec<u8> {
    words(&[(value >> 16) as u16, value as u16])
}

pub fn field(bytes: impl AsRef<[u8]>, length: usize) -> Vec<u8> {
    let mut bytes = bytes.as_ref().to_vec();
    bytes.resize(length, 0);
    bytes
}

pub fn padded(bytes: &[u8], unit: usize) -> Vec<u8> {
    field(bytes, bytes.len().next_multiple_of(unit))
}

/// `link` is the kind, and then the other name.
pub fn tar_header(name: &str, size: usize, link: &str) -> Vec<u8> {
    let numbers = format!("   644 \0     3 \0     1 \0{size:11o} {DATE:11o}         {link}");
    let mut header = field([field(name, 100), numbers.into_bytes()].concat(), BLOCK);
    let sum: u32 = header.iter().copied().map(u32::from).sum();
    header[148..155].copy_from_slice(format!("{sum:6o}\0").as_bytes());
    header
}

pub fn tar(files: Files) -> Vec<u8> {
    let members =
        files.iter().flat_map(|(name, data)| [tar_header(name, data.len(), ""), padded(data, BLOCK)]);
    members.chain([vec![0; 2 * BLOCK]]).flatten().collect()
}

pub fn tp(files: Files) -> Vec<u8> {
    const FIRST_FILE_BLOCK: usize = 63;
    let (mut directory, mut contents) = (vec![0; BLOCK], Vec::new());
    for (name, data) in files {
        let (size, start) = (long(data.len()), (FIRST_FILE_BLOCK + contents.len() / BLOCK) as u16);
        let numbers = [words(&[0o100644]), vec![3, 1, 0, size[0], size[2], size[3]], long(DATE as usize)];
        let entry = field([field(name, 32), numbers.concat(), words(&[start])].concat(), 62);
        let sum =
            entry.chunks(2).fold(0u16, |sum, word| sum.wrapping_sub(u16::from_le_bytes([word[0], word[1]])));
        directory.extend([entry, words(&[sum])].concat());
        contents.extend(padded(data, BLOCK));
    }
    [field(directory, FIRST_FILE_BLOCK * BLOCK), contents].concat()
}

pub fn cpio(files: Files) -> Vec<u8> {
    let member = |(name, data): &(&str, &[u8])| {
        let head = words(&[0o070707, 0, 9, 0o100644, 3, 1, 1, 0]);
        let (length, name) = (words(&[name.len() as u16 + 1]), padded(format!("{name}\0").as_bytes(), 2));
        [head, long(DATE as usize), length, long(data.len()), name, padded(data, 2)].concat()
    };
    files.iter().chain(&[("TRAILER!!!", &[][..])]).flat_map(member).collect()
}

pub fn sixth_ar(files: Files) -> Vec<u8> {
    let member = |(name, data): &(&str, &[u8])| {
        [field(name, 8), long(DATE as usize), vec![3, 0o244], words(&[data.len() as u16]), padded(data, 2)]
            .concat()
    };
    words(&[0o177555]).into_iter().chain(files.iter().flat_map(member)).collect()
}

pub fn seventh_ar(files: Files) -> Vec<u8> {
    let member = |(name, data): &(&str, &[u8])| {
        let owner = [vec![3, 1], words(&[0o100644])].concat();
        [field(name, 14), long(DATE as usize), owner, long(data.len()), padded(data, 2)].concat()
    };
    words(&[0o177545]).into_iter().chain(files.iter().flat_map(member)).collect()
}

/// SIMH's image of a tape.
pub fn tape(files: &[Vec<u8>]) -> Vec<u8> {
    let mut image = Vec::new();
    for file in files {
        for record in padded(file, BLOCK).chunks(BLOCK) {
            let length = (BLOCK as u32).to_le_bytes();
            image.extend([&length[..], record, &length].concat());
        }
        image.extend([0; 4]);
    }
    [image, vec![0; 4]].concat()
}
