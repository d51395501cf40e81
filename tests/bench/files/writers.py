"""Each layout written from numbers, so that a reader can be held to what went in."""

import cmath
import math

POINTS = [(2640e6, -61.25), (2640.5e6, -12.5), (2641e6, -70.125), (2641.5e6, -55.0)]


def lines(*parts):
    return "".join(f"{line}\n" for part in parts for line in ([part] if isinstance(part, str) else part))


def rows(points, form="{0!r},{1!r}"):
    return [form.format(*point) for point in points]


def span(points):
    return points[-1][0] - points[0][0]


def plain(points, rbw_hz=None):
    return lines("Frequency (Hz),Level (dBm)", rows(points))


def rs_trace(points, number=1, mode="CLR/WRITE", detector="RMS"):
    head = [f"Trace;{number};", f"Trace Mode;{mode};", f"Detector;{detector};", f"Values;{len(points)};"]
    return lines(head, rows(points, "{0!r};{1!r};"))


def rs_new(points, rbw_hz=1e4, extra=(), **trace):
    head = ["Type;FSV3007;", "Mode;ANALYZER;", f"Span;{span(points):f};Hz", f"RBW;{rbw_hz:f};Hz", "SWT;0.5;s"]
    return lines(head, extra, "Window;1;Sweep", "x-Unit;Hz;", "y-Unit;dBm;") + rs_trace(points, **trace)


def rs_commas(points, rbw_hz=1e4):
    return "sep=;\n" + rs_new(points, rbw_hz).replace(".", ",")


def rs_old(points, rbw_hz=1e4):
    head = ["Type;FSL-6;", f"RBW;{rbw_hz:f};Hz", "Trace Mode;MAXHOLD;", "Detector;AUTOPEAK;", "Trace 1:;;"]
    body = rows([(hz, level, level - 9) for hz, level in points], "{0!r};{1!r};{2!r}")
    return lines(head, "x-Unit;Hz;", "y-Unit;dBm;", f"Values;{len(points)};", body)


def fsh(points, rbw_hz=1e4, extra=()):
    head = [
        "Instrument,FSH4 - 1/2,,,",
        f"Span,{span(points)!r},Hz,,",
        f"RBW,{rbw_hz:.0f},Hz,,",
        "RF Input,50 Ω,,,",
    ]
    more = ["Trace Mode,Clear / Write,,,", "Trace Detector,Sample,,,", "Primary Transducer,- - -,,,"]
    return lines(head, more, extra, "", "Frequency [Hz],Magnitude [dBm],,,", rows(points, "{0!r},{1!r},,,"))


def fsh_commas(points, rbw_hz=1e4):
    return fsh(points, rbw_hz).replace(",", ";").replace(".", ",")


def x_series(points, rbw_hz=1e4, **changes):
    settings = {
        "Number of Points": len(points),
        "Sweep Time": 0.25,
        "Average Count": 20,
        "Average Type": "Power(RMS)",
        "RBW": rbw_hz,
        "RBW Filter": "Gaussian",
        "RBW Filter BW": "3dB",
        "VBW": 3e5,
        "Trace Type": "Clearwrite",
        "Detector": "Average",
        "Trace Math": "Off",
        "Trace Name": "Trace1",
        "X Axis Units": "Hz",
        "Y Axis Units": "dBm",
    } | {key.replace("_", " "): value for key, value in changes.items()}
    body = [",".join(map(repr, point)) for point in points]
    return lines(
        "Trace", "Swept SA", "A.30.01,N9020B", "503 P03 ,01", rows(settings.items(), "{0},{1}"), "DATA", body
    )


def fieldfox(points, rbw_hz=None, names="SA Clear-Write,SA Blank", unit="dBm"):
    head = [
        "! FILETYPE CSV",
        "! MODEL N9917B",
        f"! DATA Freq,{names}",
        "! FREQ UNIT Hz",
        f"! DATA UNIT {unit}",
    ]
    return lines(head, "BEGIN", rows(points, "{0!r},{1!r}" + ",0" * names.count(",")), "END")


def esa(points, rbw_hz=1e4):
    head = [" 01/02/24   08:00:00,C:\\T1.CSV", "Model:    ,E4407B", "Serial Number:  ,US1\x00"]
    more = [f"Resolution Bandwidth:  ,{rbw_hz:.0f},Hz", f"Num Points:   ,{len(points):04}", "", ""]
    return lines(head, more, ",Trace 1", "Hz,dBm", rows(points, "{0!r}, {1!r}"))


def siglent(points, rbw_hz=1e4, maths="OFF"):
    head = [
        "Machine Module,SSA3032X,1.2",
        "Y Axis Unit,dBm",
        f"Number of Points,{len(points)}",
        "Sweep Time,9000,Auto",
    ]
    more = [
        "Average Type,Log Pwr",
        f"RBW,{rbw_hz:f},Manual",
        f"Trace Math,{maths}",
        "Trace Variable Z,Trace B",
    ]
    own = ["Trace Name,Trace B", "Trace Type,Max Hold", "Trace Detector,Pos Peak", "Trace Data"]
    blank = "Trace Name,Trace {}\nTrace Type,Blank"
    return lines(head, more, blank.format("A"), own, rows(points), blank.format("C"))


def rigol(points, rbw_hz=None):
    return lines("Trace1,", "Freq,,Amp,,", rows(points, "    {0!r},Hz,     {1!r}, dBm,"))


def anritsu(points, rbw_hz=1e4, units=0, status="0x0000000000000007"):
    setup = [f"UNITS={units}", "RBW_TYPE=1", f"RBW={rbw_hz / 1e6:f}", "ZERO_SPAN_RBW=3.0", "DETECTION=1"]
    setup += ["TRACE_MODE=0", f"TRACE_STATUS={status}", f"UI_DATA_POINTS={len(points)}", "CH_PWR_VALUE=10.0"]
    body = [f"P_{at}={level:f} , {hz / 1e6:f} MHz" for at, (hz, level) in enumerate(points)]
    parts = [[f"# Begin TRACE {name} Setup", *setup, "# Setup Done"] for name in "AB"]
    parts += [[f"# Begin TRACE {name} Data", *body, "# Data Done"] for name in "AB"]
    return lines("<ANRITSU>", "MODEL=MS2720T", *parts)


def tek_spectrum(points, rbw_hz=1e4, detection="AverageVRMS"):
    head = [
        "Spectrum,1/2/2024 1:00:00 PM",
        "[Global Parameters]",
        "Frequency,1,Hz",
        ",40000000,Hz",
        "[Parameters]",
    ]
    own = ["[Trace Parameters]", "Trace 1", ",false,", "Function,Normal,", f"Detection,{detection},"]
    other = ["[Trace Parameters]", "Trace 2", "Function,MinHold,", "Detection,MinusPeak,"]
    axis = [f"NumberPoints,{len(points)}", f"XStart,{points[0][0]!r},Hz", f"XStop,{points[-1][0]!r},Hz"]
    trace = ["[Traces]", "[Trace]", "Trace 1,,dBm,-1,-1", *axis, *rows(points, "{1!r},{0!r}")]
    return lines(head, f"Resolution Bandwidth,{rbw_hz:.0f},Hz", own, other, trace)


def tek_emc(points, rbw_hz=1e4):
    head = ["EMC-EMI 1,1/2/2024 13:00:00", "[Global Parameters]", "[Parameters]", f"RBW,,{rbw_hz:.0f},Hz,"]
    own = [
        "[Trace Parameters]",
        "Scan1 ",
        "Trace Processing Function,MaxHold,",
        "scandetector1 Enabled,true,",
    ]
    own += ["Detector Type,CISPRPeak,", "scandetector2 Enabled,false,", "Detector Type,QuasiPeak,"]
    results = ["[Results]", "1,C,2640000000,Hz,3.5,dBm", "2,C,2641000000,Hz,2.5,dBm"]
    trace = [
        "[Traces]",
        "[Trace]",
        "Scan1 ,,dBm,0,1",
        f"NumberPoints,{len(points)}",
        "XUnits,Hz",
        *rows(points),
    ]
    return lines(head, own, results, trace)


WITH_RBW = [
    rs_new,
    rs_commas,
    rs_old,
    fsh,
    fsh_commas,
    x_series,
    esa,
    siglent,
    anritsu,
    tek_spectrum,
    tek_emc,
]
TRACES = [plain, fieldfox, rigol, *WITH_RBW]


def pair(value, form):
    size, angle = abs(value), math.degrees(cmath.phase(value))
    first, second = {
        "RI": (value.real, value.imag),
        "MA": (size, angle),
        "DB": (20 * math.log10(size), angle),
    }[form]
    return f"{first!r} {second!r}"


def touchstone(networks, form="DB", unit="MHz", version=1, order="21_12"):
    """`networks` is a list of (hertz, matrix), where matrix[i][j] is S(i+1)(j+1)."""
    count = len(networks[0][1])
    body = []
    for hz, matrix in networks:
        if count == 2:
            (s11, s12), (s21, s22) = matrix
            matrix = [[s11, s21, s12, s22] if order == "21_12" else [s11, s12, s21, s22]]
        text = "\n  ".join(" ".join(pair(value, form) for value in row) for row in matrix)
        body.append(f"{hz / {'Hz': 1, 'kHz': 1e3, 'MHz': 1e6, 'GHz': 1e9}[unit]!r} {text} ! remark")
    option = f"# {unit} S {form} R 50"
    if version == 1:
        return lines("! written for a test", option, body)
    head = [
        f"[Number of Ports] {count}",
        f"[Two-Port Data Order] {order}",
        f"[Number of Frequencies] {len(body)}",
    ]
    return lines("[Version] 2.0", option, head, "[Network Data]", body, "[End]")


def cable_file(tx, rx):
    sections = [
        [f"[{name}]", "Frequency[MHz],Level[dB]", *rows(one), ""] for name, one in (("Tx", tx), ("Rx", rx))
    ]
    return lines("[Header]", "Version,1.0.0.0", "", *sections)


def msi(frequency="2600", gain="15 dBd", count=4):
    cut = [f"{angle * 360 / count} {angle * 1.5}" for angle in range(count)]
    head = ["NAME panel", f"FREQUENCY {frequency}", f"GAIN {gain}", "TILT ELECTRICAL"]
    return lines(head, f"HORIZONTAL {count}", cut, f"VERTICAL {count}", cut)


def nec(directions, mhz=2600.0):
    """`directions` is a list of (theta, phi, gain in dBi)."""
    head = [
        f"   FREQUENCY= {mhz:.4E} MHZ",
        "",
        "  - - - RADIATION PATTERNS - - -",
        "",
        " - ANGLES -  - POWER GAINS -",
    ]
    body = [
        f"{theta:8.2f}{phi:9.2f}{gain:11.2f}{-999.99:8.2f}{gain:8.2f}"
        f"    0.0  0.0  {'LINEAR' * (gain > -999)} 1.0E-01"
        for theta, phi, gain in directions
    ]
    average = " AVERAGE POWER GAIN= 9.50000E-01   SOLID ANGLE USED IN AVERAGING=( 4.0000)*PI STERADIANS."
    return lines(head, " THETA PHI VERT. HOR. TOTAL", body, "", average)


def cst(patterns, accepted_w=0.4):
    """`patterns` maps hertz to a list of (theta, phi, gain in dBi), all at one phi."""
    head = ["// CST Farfield Source File", "", "// #Frequencies", str(len(patterns)), ""]
    head += ["// Radiated/Accepted/Stimulated Power , Frequency"]
    head += [f"0.3\n{accepted_w!r}\n0.5\n{hz:e}\n" for hz in patterns]
    for directions in patterns.values():
        head += ["// >> Total #phi samples, total #theta samples", f"1 {len(directions)}", ""]
        head += ["// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):"]
        for theta, phi, gain in directions:
            peak_v = math.sqrt(60 * accepted_w * 10 ** (gain / 10))  # the textbook field at one metre
            head.append(f"  {phi:.3f} {theta:.3f} {0.6 * peak_v:.8e} 0.0 0.0 {-0.8 * peak_v:.8e}")
    return lines(head)
