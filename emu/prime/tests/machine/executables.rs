//! Follows the control flow of Georgia Tech's 1984 programs with the disassembler.

use std::collections::HashSet;
use std::fs;

use shellmound_isa::prime::{Format, Mode, Op, decode, disassemble};

use crate::peer::media;

const SEGMENT: u16 = 0o4000;

/// A .SAVE file for segment 4000.
struct Program(Vec<u16>);

#[derive(Default)]
struct Census {
    instructions: usize,
    mnemonics: HashSet<String>,
    undecoded: Vec<String>,
}

impl Program {
    fn read(bytes: &[u8]) -> Option<Self> {
        let words: Vec<_> = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
        let (header, image) = words.split_first_chunk::<9>()?;
        let mut memory = vec![0; usize::from(header[0])];
        memory.extend(image);
        memory.resize(0x10010, 0);
        (header[7] == SEGMENT).then_some(Self(memory))
    }

    fn at(&self, address: u16) -> &[u16] {
        &self.0[usize::from(address)..]
    }

    /// The entry and link base of everything that looks like an ECB.
    fn procedures(&self) -> impl Iterator<Item = (u16, u16)> {
        self.0.windows(9).filter_map(|ecb| match *ecb {
            [SEGMENT, entry, _, 0, _, ..64, SEGMENT, link, 0o14000] => Some((entry, link)),
            _ => None,
        })
    }

    /// Whether a PCL goes through a link to a library routine that does not return.
    fn is_final_call(&self, words: &[u16], link: u16) -> bool {
        let target = self.at(link.wrapping_add(words[1]));
        let name: String = self.at(target[1])[1..4]
            .iter()
            .flat_map(|word| word.to_be_bytes())
            .map(|byte| char::from(byte & 0o177))
            .collect();
        let length = usize::from(self.at(target[1])[0]).min(6);
        words[0] == 0o061432
            && target[0] & 0o100000 != 0
            && ["SWT", "ERROR", "CANT"].contains(&&name[..length])
    }

    /// Passes the address pointers after a PCL. They look like no instruction that a compiler emits.
    fn after_arguments(&self, mut next: u16) -> u16 {
        while let &[control, ..] = self.at(next)
            && control & 0o2077 == 0
            && (control & 0o170000 == 0 && control != 0 || control & 0o170100 == 0o100100)
        {
            next = next.wrapping_add(2);
            if control & 0o200 != 0 {
                break;
            }
        }
        next
    }

    fn successors(&self, address: u16, length: usize, link: u16) -> Vec<u16> {
        let (words, next) = (self.at(address), address.wrapping_add(length as u16));
        let Some(instruction) = decode(words[0], Mode::V64) else { return Vec::new() };
        match instruction.op {
            Op::Jmp if words[0] & 0o141777 == 0o1400 => vec![words[1]],
            Op::Jmp if words[0] & 0o141000 == 0o1000 && length == 1 => {
                vec![next.wrapping_add_signed((words[0] << 7) as i16 >> 7)]
            }
            Op::Jmp | Op::Prtn | Op::Hlt | Op::Jsxb | Op::Jsy | Op::Jst => Vec::new(),
            Op::Pcl if self.is_final_call(words, link) => Vec::new(),
            Op::Pcl => vec![self.after_arguments(next)],
            Op::Cgt => {
                [&words[2..=usize::from(words[1].clamp(1, 999))], &[next.wrapping_add(words[1])]].concat()
            }
            Op::Cas | Op::Cls | Op::Caz | Op::Fcs | Op::Dfcs => vec![next, next + 1, next + 2],
            Op::Irs | Op::Irx | Op::Drx | Op::Skip(..) | Op::Sar | Op::Sas | Op::Slz | Op::Sln => {
                vec![next, next + 1]
            }
            _ if instruction.format == Format::Branch => vec![next, words[1]],
            _ => vec![next],
        }
    }

    fn follow(&self, name: &str, census: &mut Census) {
        let (mut seen, mut waiting) = (HashSet::new(), Vec::from_iter(self.procedures()));
        while let Some((address, link)) = waiting.pop() {
            if !seen.insert(address) {
                continue;
            }
            let line = disassemble(Mode::V64, address, self.at(address));
            match line.text.split(' ').next().unwrap() {
                ".word" => census.undecoded.push(format!("{name} {address:o}: {}", line.text)),
                mnemonic => _ = census.mnemonics.insert(mnemonic.to_owned()),
            }
            waiting.extend(self.successors(address, line.words, link).into_iter().map(|next| (next, link)));
        }
        census.instructions += seen.len();
    }
}

#[test]
#[ignore = "needs swt_b/ from gt-swt's recovery branch in SHELLMOUND_MEDIA"]
fn the_disassembler_follows_real_programs() {
    let (mut census, mut programs) = (Census::default(), 0);
    for entry in
        ["BIN", "LBIN"].iter().flat_map(|folder| fs::read_dir(media("swt_b/MFD").join(folder)).unwrap())
    {
        let path = entry.unwrap().path();
        if let Some(program) = fs::read(&path).ok().and_then(|bytes| Program::read(&bytes)) {
            program.follow(&path.file_name().unwrap().to_string_lossy(), &mut census);
            programs += 1;
        }
    }
    let Census { instructions, mnemonics, undecoded } = census;
    println!(
        "{programs} programs, {instructions} instructions of {} kinds; undecoded: {undecoded:?}",
        mnemonics.len()
    );
    assert!(programs > 150 && instructions > 100_000 && mnemonics.len() > 120);
    assert!(undecoded.len() <= 3, "{undecoded:#?}");
}
