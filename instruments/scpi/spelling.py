"""Other spellings of a header or of a reply, for a unit that does not use its driver's."""

import re

from instruments.scpi.setting import Setting

# Each row means one thing on every make that has it.
_SYNONYMS = (
    ("*RST", "SYST:PRES"),
    ("INST", "INST:SEL"),
    ("INIT:IMM", "INIT"),
    ("BAND:RES", "BWID:RES", "BAND"),
    ("BAND:VID", "BWID:VID"),
    ("INP:ATT", "POW:ATT", "POW:RF:ATT"),
    ("INP:GAIN:STAT", "POW:GAIN:STAT", "POW:GAIN", "POW:RF:GAIN:STAT"),
    ("DISP:TRAC:Y:RLEV", "DISP:WIND:TRAC:Y:RLEV", "DISP:WIN:TRAC:Y:SCAL:RLEV"),
    ("DISP:TRAC:Y:RLEV:OFFS", "DISP:WIND:TRAC:Y:RLEV:OFFS", "DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS"),
    ("CALC:UNIT:POW", "UNIT:POW"),
    ("DET", "DET:FUNC", "DET:TRAC1"),
    ("TRIG:SOUR", "TRIG:SEQ:SOUR"),
    ("SENS:AVER:STAT", "SENS:AVER"),
)

# Words with a meaning of their own. A reply that is one of them is not a spelling of another.
_KEYWORDS = """
    ON OFF TRUE FALSE YES NO AUTO MAN
    RMS RAV CRMS AVER VAV CAV EAV POS NEG PEAK APE SAMP NORM QPE QUAS
    LOG LOGP LIN POW VOLT VID SCAL WRIT MAXH MINH VIEW BLAN LAV
    DBM DBMV DBMA DBUV DBUA DBPW V W
    GAUS FLAT EMI CFIL RRC P5 PULS DB3 DB6 NOIS IMP
    SWE FFT OSW DRAN ESP LIST SWAP STAR BINC CW FIX
    IMM EXT EXT1 EXT2 EXT3 INT BUS HOLD IFP RFP RFB WIF FRAM LINE EDGE LEV LO
    SA SAN SPECT CONFIG RTSA IQ BASIC PNO LTE NR5G VSA
    DOUB FAST REP MOV CONT BURS PART LIGH ALER POW:AVG POW:BURS POW:TSL
"""
_SAME_MEANING = ({"SA", "SAN", "SPECT"}, {"EXT", "EXT1"}, {"CW", "FIX"}, {"SWE", "OSW"}, {"RMS", "POW"})


def synonyms_of(header: str) -> list[str]:
    return [other for row in _SYNONYMS if header in row for other in row if other != header]


def may_be_a_spelling(setting: Setting, reply: str) -> bool:
    """False where the reply is known to mean something else, or is a bare number, which could."""
    word = reply.strip("\"' ").upper().replace("POWER:", "POW:")
    is_number = not isinstance(setting.value, str | bool)
    if is_number or not setting.text or not re.match(r"[A-Z]", word) or not word.isascii():
        return False
    meanings = [keyword for keyword in _KEYWORDS.split() if word.startswith(keyword)]
    if not meanings:
        return True
    both = {max(meanings, key=len), setting.text.strip('"')}
    return len(both) == 1 or any(both <= words for words in _SAME_MEANING)
