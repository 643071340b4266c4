//! What instructions do, apart from how they are encoded.

use super::Mode;

/// What a branch, skip or logicize instruction compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    A,
    L,
    /// The floating accumulator.
    Float,
    /// The signed result that set the condition codes.
    Codes,
    /// The unsigned difference that set the link and the condition codes.
    Magnitude,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Lt,
    Le,
    Eq,
    Ne,
    Ge,
    Gt,
}

/// An operation, under Prime's mnemonic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    // Memory references
    Jmp,
    Eal,
    Eaa,
    Xec,
    Entr,
    Lda,
    Fld,
    Dfld,
    Ldl,
    Jeq,
    Ana,
    Stlr,
    Ora,
    Anl,
    Jne,
    Sta,
    Fst,
    Dfst,
    Stl,
    Jle,
    Era,
    Ldlr,
    Erl,
    Jgt,
    Add,
    Fad,
    Dfad,
    Adl,
    Jlt,
    Sub,
    Fsb,
    Dfsb,
    Sbl,
    Jge,
    Jst,
    Pcl,
    Crep,
    Cas,
    Fcs,
    Dfcs,
    Cls,
    Irs,
    Eaxb,
    Ima,
    Ealb,
    Jsy,
    Eio,
    Jsxb,
    Stx,
    Flx,
    Dflx,
    Jdx,
    Jix,
    Ldx,
    Ldy,
    Sty,
    Jsx,
    Mpy,
    Fmp,
    Dfmp,
    Mpl,
    Div,
    Fdv,
    Dfdv,
    Dvl,

    // Input and output. V mode uses EIO instead.
    /// OCP, SKS, INA and OTA.
    Pio,

    // Modes and keys
    /// E16S and the like.
    Enter(Mode),
    E32i,
    Sgl,
    Dbl,
    Tka,
    Tak,
    Scb,
    Rcb,
    Csa,
    Ink,
    Otk,
    Sca,

    // Registers
    Cra,
    Crb,
    /// The P300's CRB, which is also FDBL. The name is ours.
    Crbx,
    Crl,
    Cre,
    Crle,
    Cal,
    Car,
    Tab,
    Tba,
    Tax,
    Txa,
    Tay,
    Tya,
    Iab,
    Ile,
    Ica,
    Xca,
    Xcb,
    Icl,
    Icr,
    A1a,
    A2a,
    S1a,
    S2a,
    Aca,
    Adll,
    Tca,
    Tcl,
    Cma,
    Chs,
    Ssp,
    Ssm,
    Pida,
    Pidl,
    Pima,
    Piml,
    Pid,
    Pim,
    Nrm,
    Cea,
    /// LT.
    LoadTrue,
    /// LF.
    LoadFalse,

    // Shifts
    Arl,
    Ars,
    Arr,
    All,
    Als,
    Alr,
    Lrl,
    Lrs,
    Lrr,
    Lll,
    Lls,
    Llr,

    // Branches
    /// BEQ, BLEQ, BFEQ, BCEQ, BMGT and the like.
    Branch(Subject, Relation),
    Bix,
    Bdx,
    Biy,
    Bdy,
    Bcs,
    Bcr,
    Bls,
    Blr,
    Cgt,

    // Loading A with the truth of a test
    /// LEQ, LLEQ, LFEQ, LCEQ and the like.
    Logicize(Subject, Relation),

    // Skips
    /// SZE, FSZE and the like.
    Skip(Subject, Relation),
    Skp,
    Slz,
    Sln,
    Src,
    Ssc,
    Smcr,
    Smcs,
    Sar,
    Sas,
    Snr,
    Sns,
    Irx,
    Drx,
    Caz,
    Ssr,
    Sss,

    // Calls
    Prtn,
    Argt,
    Calf,
    Stex,
    Svc,
    Rsav,
    Rrst,
    Rtn,
    Nop,

    // Atomic stores and queues
    Stac,
    Stlc,
    Atq,
    Abq,
    Rtq,
    Rbq,
    Tstq,

    // Fields and characters
    Eafa,
    Alfa,
    Ldc,
    Lfli,
    Stfa,
    Tlfl,
    Stc,
    Tfll,

    // Floating point
    Fcm,
    Dfcm,
    Frn,
    Fdbl,
    Flta,
    Fltl,
    Inta,
    Intl,
    Flot,
    Int,

    // Interrupts and processes
    Enb,
    Inh,
    Cai,
    Esim,
    Evim,
    Irtn,
    Irtc,
    Wait,
    Nfye,
    Nfyb,
    Inen,
    Inbn,
    Inec,
    Inbc,

    // Machine control
    Hlt,
    Lpsw,
    Itlb,
    Lpid,
    Stpm,
    Emcm,
    Lmcm,
    Rmc,
    Viry,
    /// MDEI and the other memory diagnostics.
    Diagnose,

    // String and decimal instructions
    /// Left to software by a P400: it takes the UII fault.
    Unimplemented,
}
