"""Other people's drivers, unchanged. They come with the `clients` extra."""

import math

import numpy as np
import pytest

from instruments.simulator.lone_analyser import LoneAnalyser

SECOND_TONE = {"frequency": "2656 MHz", "level": "-45 dBm"}


@pytest.fixture
def serve():
    """A tone of -20 dBm at 2650 MHz, unless the test asks for more. No command may be refused."""
    served = []

    def start(model, **keys):
        served.append(LoneAnalyser(model, **keys).__enter__())
        return served[-1].resource

    yield start
    for simulator in served:
        simulator.__exit__()
    assert [refusal for simulator in served for refusal in simulator.refusals] == []


@pytest.mark.parametrize(("transport", "real_time"), [("socket", False), ("vxi11", True)])
def test_qcodes_n9030b(serve, request, transport, real_time):
    driver = pytest.importorskip("qcodes.instrument_drivers.Keysight.Keysight_N9030B")
    address = serve("N9030B", transport=transport, real_time=real_time)
    pxa = driver.KeysightN9030B("pxa", address, visalib="@py")
    request.addfinalizer(pxa.close)
    assert (pxa.available_modes(), pxa.available_meas()) == (("SA",), ("SAN", "CHP", "ACP", "OBW"))
    pxa.sa.setup_swept_sa_sweep(2640e6, 2660e6, 401)
    pxa.sa.res_bw(100e3)
    pxa.sa.mech_attenuation(20)
    pxa.sa.detector("POS")
    pxa.sa.sweep_time(0.1)
    levels_dbm = pxa.sa.trace()
    assert pxa.sa.freq_axis()[levels_dbm.argmax()] == pytest.approx(2650e6, abs=50e3)
    assert levels_dbm.max() == pytest.approx(-20, abs=0.1)
    pxa.auto_sweep(False)
    assert np.array_equal(pxa.sa.trace(), levels_dbm)
    plain = {name: each for name, each in pxa.sa.parameters.items() if name not in ("trace", "freq_axis")}
    read = {name: parameter() for name, parameter in plain.items()}
    assert read.items() >= {"mech_attenuation": 20, "npts": 401, "preamp_enabled": False}.items()
    pxa.sa.center(1e9)
    pxa.sa.autotune()
    assert pxa.sa.center() == pytest.approx(2650e6, abs=1e3)


@pytest.fixture
def pymeasure(serve, request):
    def connect(driver, model):
        drivers = pytest.importorskip("pymeasure.instruments.rohdeschwarz")
        lines = {"read_termination": "\n", "write_termination": "\n", "timeout": 20_000}
        analyser = getattr(drivers, driver)(serve(model, spurs=[SECOND_TONE]), visa_library="@py", **lines)
        request.addfinalizer(analyser.adapter.close)
        analyser.reset()
        analyser.continuous_sweep_enabled = False
        analyser.freq_center, analyser.freq_span = "2.65 GHz", 20e6
        analyser.res_bandwidth, analyser.video_bandwidth, analyser.sweep_time = 100e3, "AUTO", 0.1
        analyser.attenuation = 10
        analyser.single_sweep()
        return analyser

    return connect


# No FSL is simulated. Its driver runs on the FSV, which took over its commands.
@pytest.mark.parametrize(("driver", "model"), [("FSW", "FSW-26"), ("FSL", "FSV-7")])
def test_pymeasure_reads_traces_and_markers(pymeasure, driver, model):
    analyser = pymeasure(driver, model)
    frequency_hz, levels_dbm = analyser.read_trace()
    assert frequency_hz[levels_dbm.argmax()] == pytest.approx(2650e6, abs=30e3)
    assert levels_dbm.max() == pytest.approx(-20, abs=0.1)

    marker = analyser.create_marker()
    marker.to_peak()
    assert (marker.x, marker.y) == (pytest.approx(2650e6, abs=30e3), pytest.approx(-20, abs=0.1))
    delta = analyser.create_marker(2, is_delta_marker=True)
    delta.peak_excursion = 30
    delta.to_next_peak("right")
    assert (delta.x, delta.y) == (pytest.approx(2656e6, abs=30e3), pytest.approx(-25, abs=0.2))
    delta.to_trace(1)
    delta.disable()

    analyser.trace_mode = "MAXH"
    analyser.single_sweep()
    first_dbm = analyser.read_trace()[1]
    analyser.continue_single_sweep()
    gain_db = analyser.read_trace()[1] - first_dbm
    assert gain_db.min() > -1e-6
    assert gain_db.max() > 1
    marker.zoom(10)
    assert analyser.freq_span == 2e6
    assert analyser.check_errors() == []


def test_pymeasure_fsw_channels_and_automatic_settings(pymeasure):
    analyser = pymeasure("FSW", "FSW-26")
    analyser.create_channel("SANALYZER", "Wide")
    analyser.rename_channel("Wide", "Survey")
    assert analyser.available_channels == {"Spectrum": "SANALYZER", "Survey": "SANALYZER"}
    assert analyser.freq_span == 26.5e9
    analyser.auto_all()
    assert analyser.freq_center == pytest.approx(2650e6, abs=1e3)
    analyser.delete_channel("Survey")
    analyser.split_view = True
    assert (analyser.freq_span, analyser.split_view) == (20e6, True)


def test_rsfsw(serve, request, tmp_path):
    rs = pytest.importorskip("RsFsw")
    enums, repcap = rs.enums, rs.repcap
    address = serve("FSW-26", level="-5 dBm", bandwidth="18 MHz", regrowth={"aclr": "40 dB"})
    fsw = rs.RsFsw(address, reset=True, options="SelectVisa='socket'")
    request.addfinalizer(fsw.close)
    assert fsw.instrument.listPy.get() == ["SANALYZER", "Spectrum"]
    fsw.system.display.update.set(True)
    fsw.initiate.continuous.set(False)
    fsw.sense.roscillator.source.set(enums.ReferenceSourceA.INTernal)
    fsw.sense.frequency.center.set(2650e6)
    fsw.sense.frequency.span.set(60e6)
    fsw.sense.bandwidth.resolution.set(100e3)
    fsw.sense.sweep.window.points.set(601)
    fsw.sense.sweep.time.set(1)
    fsw.sense.adjust.level.set()
    fsw.calculate.marker.function.power.select.set(enums.MarkerFunctionB.ACPower)
    fsw.sense.power.achannel.bandwidth.channel.set(18e6)
    fsw.sense.power.achannel.bandwidth.achannel.set(18e6)
    fsw.sense.power.achannel.spacing.achannel.set(20e6)
    fsw.display.window.subwindow.trace.mode.set(enums.TraceModeF.MAXHold, trace=repcap.Trace.Tr2)
    fsw.initiate.immediate_with_opc()

    in_rbw_dbm = -5 + 10 * math.log10(1.0645 * 100e3 / 18e6)
    levels_dbm = fsw.trace.data.get(enums.TraceNumber.TRACe1)
    assert np.mean(levels_dbm[220:380]) == pytest.approx(in_rbw_dbm, abs=0.1)
    assert np.mean(fsw.trace.data.get(enums.TraceNumber.TRACe2)[220:380]) > in_rbw_dbm + 3
    assert fsw.trace.data.x.get(enums.TraceNumber.TRACe1)[0] == pytest.approx(2620e6)
    fsw.calculate.marker.maximum.peak.set()
    assert fsw.calculate.marker.x.get() == pytest.approx(2650e6, abs=9e6)
    assert fsw.calculate.marker.y.get() == pytest.approx(max(levels_dbm), abs=1e-4)
    adjacent_db = -40 + 30 * math.log10(1 - 2 / 18)
    powers = fsw.utilities.query_bin_or_ascii_float_list("CALC:MARK:FUNC:POW:RES? ACP")
    assert powers == pytest.approx([-5, adjacent_db, adjacent_db], abs=0.2)

    fsw.massMemory.store.trace.set(1, r"C:\temp\trace.dat")
    fsw.utilities.read_file_from_instrument_to_pc(r"C:\temp\trace.dat", str(tmp_path / "trace.dat"))
    assert "Values;601;" in (tmp_path / "trace.dat").read_text()
