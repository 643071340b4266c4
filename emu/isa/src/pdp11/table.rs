//! The one description of the PDP-11's instructions.

use super::{Format, Instruction};

/// Each line names an operation, then the rows that encode it.
macro_rules! instruction_set {
    ($($op:ident: $($($mnemonic:literal)|+ $opcode:literal $format:expr),+;)*) => {
        /// An operation, under DEC's mnemonic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op { $($op),* }

        /// Every instruction. Where two rows match a word, the earlier gives its usual name.
        pub const INSTRUCTIONS: &[Instruction] = &[$($($(
            Instruction { mnemonic: $mnemonic, opcode: $opcode, format: { use Format::*; $format }, op: Op::$op },
        )+)+)*];
    };
}

instruction_set! {
    // Control
    Halt: "halt" 0o000000 None;
    Wait: "wait" 0o000001 None;
    Rti: "rti" 0o000002 None;
    Bpt: "bpt" 0o000003 None;
    Iot: "iot" 0o000004 None;
    Reset: "reset" 0o000005 None;
    Rtt: "rtt" 0o000006 None;
    Jmp: "jmp" 0o000100 Single;
    Rts: "rts" 0o000200 Register;
    Spl: "spl" 0o000230 Number(3);
    Jsr: "jsr" 0o004000 RegisterDestination;
    Mark: "mark" 0o006400 Number(6);
    Sob: "sob" 0o077000 Sob;
    Emt: "emt" 0o104000 Number(8);
    Trap: "trap" | "sys" 0o104400 Number(8);

    // Condition codes. DEC names only some combinations; `clcc n` and `secc n` are ours for the rest.
    ClearCodes: "nop" 0o000240 None, "clc" 0o000241 None, "clv" 0o000242 None, "clz" 0o000244 None,
        "cln" 0o000250 None, "ccc" 0o000257 None, "clcc" 0o000240 Number(4);
    SetCodes: "sec" 0o000261 None, "sev" 0o000262 None, "sez" 0o000264 None,
        "sen" 0o000270 None, "scc" 0o000277 None, "secc" 0o000260 Number(4);

    // Branches
    Br: "br" 0o000400 Branch;
    Bne: "bne" 0o001000 Branch;
    Beq: "beq" 0o001400 Branch;
    Bge: "bge" 0o002000 Branch;
    Blt: "blt" 0o002400 Branch;
    Bgt: "bgt" 0o003000 Branch;
    Ble: "ble" 0o003400 Branch;
    Bpl: "bpl" 0o100000 Branch;
    Bmi: "bmi" 0o100400 Branch;
    Bhi: "bhi" 0o101000 Branch;
    Blos: "blos" 0o101400 Branch;
    Bvc: "bvc" 0o102000 Branch;
    Bvs: "bvs" 0o102400 Branch;
    Bcc: "bcc" | "bhis" 0o103000 Branch;
    Bcs: "bcs" | "blo" 0o103400 Branch;

    // One operand
    Swab: "swab" 0o000300 Single;
    Clr: "clr" 0o005000 Single;
    Clrb: "clrb" 0o105000 Single;
    Com: "com" 0o005100 Single;
    Comb: "comb" 0o105100 Single;
    Inc: "inc" 0o005200 Single;
    Incb: "incb" 0o105200 Single;
    Dec: "dec" 0o005300 Single;
    Decb: "decb" 0o105300 Single;
    Neg: "neg" 0o005400 Single;
    Negb: "negb" 0o105400 Single;
    Adc: "adc" 0o005500 Single;
    Adcb: "adcb" 0o105500 Single;
    Sbc: "sbc" 0o005600 Single;
    Sbcb: "sbcb" 0o105600 Single;
    Tst: "tst" 0o005700 Single;
    Tstb: "tstb" 0o105700 Single;
    Ror: "ror" 0o006000 Single;
    Rorb: "rorb" 0o106000 Single;
    Rol: "rol" 0o006100 Single;
    Rolb: "rolb" 0o106100 Single;
    Asr: "asr" 0o006200 Single;
    Asrb: "asrb" 0o106200 Single;
    Asl: "asl" 0o006300 Single;
    Aslb: "aslb" 0o106300 Single;
    Mfpi: "mfpi" 0o006500 Single;
    Mfpd: "mfpd" 0o106500 Single;
    Mtpi: "mtpi" 0o006600 Single;
    Mtpd: "mtpd" 0o106600 Single;
    Sxt: "sxt" 0o006700 Single;

    // Two operands
    Mov: "mov" 0o010000 Double;
    Movb: "movb" 0o110000 Double;
    Cmp: "cmp" 0o020000 Double;
    Cmpb: "cmpb" 0o120000 Double;
    Bit: "bit" 0o030000 Double;
    Bitb: "bitb" 0o130000 Double;
    Bic: "bic" 0o040000 Double;
    Bicb: "bicb" 0o140000 Double;
    Bis: "bis" 0o050000 Double;
    Bisb: "bisb" 0o150000 Double;
    Add: "add" 0o060000 Double;
    Sub: "sub" 0o160000 Double;
    Xor: "xor" 0o074000 RegisterDestination;

    // Extended instruction set (EIS)
    Mul: "mul" 0o070000 SourceRegister;
    Div: "div" 0o071000 SourceRegister;
    Ash: "ash" 0o072000 SourceRegister;
    Ashc: "ashc" 0o073000 SourceRegister;

    // The 11/34's access to the status word
    Mtps: "mtps" 0o106400 Single;
    Mfps: "mfps" 0o106700 Single;

    // The 11/40's floating instruction set (FIS)
    Fadd: "fadd" 0o075000 Register;
    Fsub: "fsub" 0o075010 Register;
    Fmul: "fmul" 0o075020 Register;
    Fdiv: "fdiv" 0o075030 Register;

    // FP11. Its status register chooses the precision, so the `f` and `d` names share an opcode.
    Cfcc: "cfcc" 0o170000 None;
    Setf: "setf" 0o170001 None;
    Seti: "seti" 0o170002 None;
    Setd: "setd" 0o170011 None;
    Setl: "setl" 0o170012 None;
    Ldfps: "ldfps" 0o170100 Single;
    Stfps: "stfps" 0o170200 Single;
    Stst: "stst" 0o170300 Single;
    Clrf: "clrf" | "clrd" 0o170400 FloatSingle;
    Tstf: "tstf" | "tstd" 0o170500 FloatSingle;
    Absf: "absf" | "absd" 0o170600 FloatSingle;
    Negf: "negf" | "negd" 0o170700 FloatSingle;
    Mulf: "mulf" | "muld" 0o171000 FloatLoad;
    Modf: "modf" | "modd" 0o171400 FloatLoad;
    Addf: "addf" | "addd" 0o172000 FloatLoad;
    Ldf: "ldf" | "ldd" 0o172400 FloatLoad;
    Subf: "subf" | "subd" 0o173000 FloatLoad;
    Cmpf: "cmpf" | "cmpd" 0o173400 FloatLoad;
    Stf: "stf" | "std" 0o174000 FloatStore;
    Divf: "divf" | "divd" 0o174400 FloatLoad;
    Stexp: "stexp" 0o175000 IntegerStore;
    Stcfi: "stcfi" | "stcfl" | "stcdi" | "stcdl" 0o175400 IntegerStore;
    Stcfd: "stcfd" | "stcdf" 0o176000 FloatStore;
    Ldexp: "ldexp" 0o176400 IntegerLoad;
    Ldcif: "ldcif" | "ldcid" | "ldclf" | "ldcld" 0o177000 IntegerLoad;
    Ldcdf: "ldcdf" | "ldcfd" 0o177400 FloatLoad;
}
