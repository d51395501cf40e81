import numpy as np
import pytest

CARRIER = {"carriers": [{"centre": "2650 MHz", "bandwidth": "18 MHz"}]}
PATHS = {"direct": {"elements": [{"loss": "50 dB"}]}, "coupled": {"elements": [{"loss": "40 dB"}]}}
READ_DBM = "FREQ 2650MHZ;:UNIT:POW DBM;:INIT;:FETC?"


@pytest.fixture
def meter(bench):
    def build(model="NRP18S", transmitter=None, **keys):
        setup = bench(
            transmitter=CARRIER | (transmitter or {}),
            paths=PATHS,
            power_meter={"model": model, "path": "coupled", **keys},
        )
        return setup.sim, setup.connect("power_meter")

    return build


@pytest.mark.parametrize(
    ("model", "after_reset"), [("NRP18S", 10**0.62 / 1000), ("NRX", 6.2), ("N1913A", 6.2)]
)
def test_a_bare_sensor_resets_to_watts(meter, model, after_reset):
    sim, client = meter(model, level_error="0.2 dB")
    sim.key()
    assert client.number("*RST;FREQ 2650MHZ;INIT;FETC?") == pytest.approx(after_reset, rel=1e-4)


def test_the_wrong_frequency_gives_the_wrong_calibration_factor(meter):
    sim, client = meter("U2000A")
    sim.key()
    assert client.number("READ?") < 5.8


def test_zeroing_removes_drift_and_fails_with_power_present(meter):
    sim, client = meter(transmitter={"power": "0 dBm"}, zero_drift="-40 dBm", scatter="false")
    sim.key()
    client.write("CAL:ZERO:AUTO ONCE")
    assert client.error_code() == -231
    assert client.number(READ_DBM) == pytest.approx(-36.99, abs=0.01)
    sim.unkey()
    before_s = sim.clock_s
    assert client.query("CAL:ZERO:AUTO ONCE;*RST;*OPC?") == "1"
    assert sim.clock_s - before_s > 4
    sim.key()
    assert client.number(READ_DBM) == pytest.approx(-40, abs=0.01)


def test_noise_gives_watts_of_either_sign(meter):
    _, client = meter()
    client.write("CAL:ZERO:AUTO ONCE")
    readings_w = np.array([client.number("INIT;FETC?") for _ in range(20)])
    assert -1e-10 < readings_w.min() < 0 < readings_w.max() < 1e-10


def test_bursts_read_as_their_mean_unless_corrected(meter):
    sim, client = meter(transmitter={"burst": {"period": "10 ms", "duty": "25 %"}})
    sim.key()
    assert client.number(READ_DBM) == pytest.approx(6 - 6.021, abs=0.001)
    assert client.number(f"CORR:DCYC 50;DCYC:STAT ON;:{READ_DBM}") == pytest.approx(6 - 3.010, abs=0.001)
    assert client.number(f'CORR:DCYC:STAT OFF;:FUNC "POW:BURS:AVG";:{READ_DBM}') == pytest.approx(
        6, abs=0.001
    )


@pytest.mark.parametrize(
    ("model", "cure"), [("NRP18S", "CORR:SPD:STAT OFF"), ("E4418B", "CORR:CSET2:STAT OFF")]
)
def test_a_correction_table_survives_reset(meter, model, cure):
    sim, client = meter(model, left_on="true")
    sim.key()
    assert client.number(READ_DBM) < 0
    assert client.number(f"*RST;{READ_DBM}") == pytest.approx(3, abs=0.001)
    assert client.number(f"{cure};:{READ_DBM}") == pytest.approx(6, abs=0.001)


def test_keysight_refuses_stale_and_doubtful_readings(meter):
    sim, client = meter("N1914A", {"power": "62 dBm"})
    for message, code in (("FETC?", -230), ("INIT;FREQ 1GHZ;FETC?", -230), ("INIT:CONT ON;:READ?", -213)):
        assert client.is_unanswered(message)
        assert client.error_code() == code
    sim.key()
    assert client.number("FREQ 2650MHZ;FETC?") < 21.5
    assert "Overload" in client.query("SYST:ERR?")
    assert client.query("STAT:QUES:POW:COND?") == "2"


def test_a_meter_can_be_burnt_out(meter):
    sim, _ = meter(transmitter={"power": "70 dBm"})
    sim.key()
    assert sim.damaged == ["power_meter"]


@pytest.mark.parametrize("model", ["SMB100A", "N5182B"])
def test_a_generator_feeds_the_selected_path(fsw, model):
    generator = {"model": model, "level_error": "0.1 dB", "left_on": "true"}
    analyser = fsw({"keyed": "false"}, paths=PATHS | {"through": {}}, power_meter={}, generator=generator)
    source, meter = analyser.bench.connect("generator"), analyser.bench.connect("power_meter")
    assert source.query("FREQ 2650MHZ;POW 5;OUTP ON;*OPC?") == "1"
    assert analyser.band_dbm(2649, 2651) < -80
    assert source.query("*RST;CORR OFF;FREQ 2650MHZ;POW 5;OUTP ON;*OPC?") == "1"
    assert analyser.band_dbm(2649, 2651) == pytest.approx(-44.9, abs=0.001)
    analyser.sim.select_path("through")
    assert meter.number(READ_DBM) == pytest.approx(5.1, abs=0.001)
    source.write("OUTP OFF")
    assert not analyser.sim.generator_on
