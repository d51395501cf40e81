"""Made-up files in the layouts of receivers, network analysers and field simulators."""

import math

from tests.bench.files.writers import POINTS

UNITS_IN_CELLS = "No.,Frequency,Amplitude\n" + "".join(
    f"{number},{hz:f}Hz,{dbm:e}dBm\n" for number, (hz, dbm) in enumerate(POINTS, start=1)
)
HFSS_GAIN = (
    '"Freq [GHz]","Phi [deg]","Theta [deg]","dB(RealizedGainTotal) []"\n'
    "2.5,0,0,-3\n2.5,0,90,7\n2.7,0,0,-2\n2.7,0,90,9\n"
)


def _rows(points, separator=","):
    return "".join(f"{hz:.0f}{separator}{level}\n" for hz, level in points)


def emi_scan(ranges=((120e3, 4),), detectors=("Peak",)):
    return (
        "Trace\nEMI:FSCAN\nA.25.08,N9038A\nP03 ,01\n\nY Axis Unit,dBuV\n\n"
        "Start Frequency, Stop Frequency, RBW, Scan Points\n"
        + "".join(f"2640000000,2641500000,{rbw_hz:.0f},{count}\n" for rbw_hz, count in ranges)
        + "\nDATA\n"
        + "".join(f"Trace,{at + 2}\nDetector,{name}\n{_rows(POINTS)}" for at, name in enumerate(detectors))
    )


def spectrogram(raised_db=(0, 9, 4), stated=3):
    return (
        "Type;FSV3030;\nMode;ANALYZER;SPECTROGRAM\nRBW;1000000;Hz\nDetector;RMS;\nTrace 1:;;\n"
        f"x-Unit;Hz;\ny-Unit;dBm;\nValues;4;\nFrames;{stated};\n"
    ) + "".join(
        f"Frame;{-at};\nTimestamp;02.Feb 2026;10:00:0{at}.000\n"
        + _rows([(hz, dbm + more_db) for hz, dbm in POINTS], ";")
        for at, more_db in enumerate(raised_db)
    )


def correction(antenna="None", interpolation="Linear"):
    return (
        'Amplitude Correction\n"20 dB pad"\n""\nA.19.05,N9030B\nB25 ,01\nFrequency Unit,GHz\n'
        f"Antenna Unit,{antenna}\nFrequency Interpolation,{interpolation}\nDATA\n1.0,20.0\n10.0,29.0\n"
    )


def handheld_network(parameter="S21"):
    return (
        f"Instrument,ZVH8,\nInstrument Mode,Network Analyzer,\nBridge Mode,{parameter},\n"
        "Trace Detector,Sample,\n,,\nFrequency [Hz],Magnitude [dB]\n2500000000,-2,\n2700000000,-3,\n"
    )


def directivity(theta_deg, phi_deg):
    """The square of a cardioid that points along y, so that neither angle can stand for the other."""
    return 0.75 * (1 + math.sin(math.radians(theta_deg)) * math.sin(math.radians(phi_deg))) ** 2


def _pattern(step):
    """With theta changing fastest, as Feko and CST write it."""
    angles = [(theta, phi) for phi in range(0, 361, step) for theta in range(0, 181, step)]
    return [(theta, phi, max(directivity(theta, phi), 1e-20)) for theta, phi in angles]


def hfss(step=15, separator=" ", frequencies=(2.6e9,), theta=(0, 180), phi=(0, 360)):
    thetas, phis = (range(start, stop + 1, step) for start, stop in (theta, phi))
    fields = [7 * math.sqrt(directivity(one, other)) for one in thetas for other in phis]
    rows = "".join(f"{0.6 * field:.6e} 0 0 {-0.8 * field:.6e}\n" for field in fields)
    blocks = "".join(f"Frequency {hz:e}\n{rows}" for hz in frequencies)
    text = f"{theta[0]} {theta[1]} {len(thetas)}\n{phi[0]} {phi[1]} {len(phis)}\n"
    text += f"Frequencies {len(frequencies)}\n{blocks}" if frequencies else rows
    return text.replace(" ", separator).replace(f"y{separator}", "y ").replace(f"s{separator}", "s ")


def feko(step=15, result="Gain", frequencies=(2.6e9,)):
    rows = "".join(
        f"  {theta:.4E}  {phi:.4E}  1 0 0 0  {10 * math.log10(gain):.6E}  -999  {10 * math.log10(gain):.6E}\n"
        for theta, phi, gain in _pattern(step)
    )
    return "##File Type: Far field\n##File Format: 7\n** A comment\n\n" + "".join(
        f"#Request Name: Sphere\n#Frequency: {hz:.8E}\n#No. of Theta Samples: {180 // step + 1}\n"
        f'#No. of Phi Samples: {360 // step + 1}\n#  "Theta" "Phi" "Re(Etheta)" "Im(Etheta)" "Re(Ephi)" '
        f'"Im(Ephi)" "{result}(Theta)" "{result}(Phi)" "{result}(Total)"\n{rows}\n'
        for hz in frequencies
    )


def cst_text(step=15, result="Gain", unit="dBi"):
    rows = [(theta, phi, 10 * math.log10(gain) if unit else gain) for theta, phi, gain in _pattern(step)]
    return (
        f"Theta [deg.]  Phi   [deg.]  Abs({result})[{unit:6}]   Abs(Cross)[{unit:6}]  Phase(Cross)[deg.]\n"
        f"{'-' * 80}\n"
        + "".join(f"{theta:8.3f} {phi:12.3f} {level:14.5e} 0 0\n" for theta, phi, level in rows)
    )
