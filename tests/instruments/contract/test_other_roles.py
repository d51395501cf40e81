"""One contract each for meters, generators, switches and axes, against the simulator."""

import pytest

from bench.errors import BenchFault
from instruments.connect import open_axis, open_generator, open_power_meter, open_switch
from tests.instruments.contract.bench import BURSTING, CARRIER_DBM, connection, simulated


@pytest.mark.parametrize(
    ("model", "transport"),
    [
        *(
            (model, "socket")
            for model in ("NRP18S", "NRX", "N1911A", "N1914A", "E4418B", "U2001A", "U2021XA")
        ),
        ("NRP18SN", "hislip"),
        ("N1913A", "vxi11"),
    ],
)
def test_a_meter_reads_the_mean_over_whole_frames(keep, tmp_path, model, transport):
    setup = {
        "model": model,
        "transport": transport,
        "left_on": True,
        "scatter": False,
        "zero_drift": "-25 dBm",
    }
    with simulated(tmp_path, power_meter=setup, transmitter={**BURSTING, "spurs": []}) as simulator:
        meter = keep(open_power_meter(connection(simulator, "power_meter")))
        meter.prepare()
        meter.zero()
        assert meter.measure(2650e6).level_dbm < -35
        simulator.key()
        meter.reconnect()
        reading = meter.measure(2650e6, frame_period_s=0.005)
        assert reading.level_dbm == pytest.approx(CARRIER_DBM - 3.979, abs=0.02)  # 40 % duty
        assert not reading.overloaded
        with pytest.raises(BenchFault, match="could not be zeroed"):
            meter.zero()


@pytest.mark.parametrize(
    ("model", "transport"),
    [("SMB100A", "socket"), ("SMW200A", "hislip"), ("N5182B", "socket"), ("N5182A", "vxi11")],
)
def test_a_generator_puts_out_the_level_asked_for(keep, tmp_path, model, transport):
    sections = {
        "generator": {"model": model, "transport": transport, "left_on": True},
        "power_meter": {"scatter": False},
        "paths": {"direct": {"elements": [{"loss": "10 dB"}]}},
    }
    with simulated(tmp_path, **sections) as simulator:
        generator = keep(open_generator(connection(simulator, "generator")))
        meter = keep(open_power_meter(connection(simulator, "power_meter")))
        generator.prepare()
        meter.prepare()
        assert not simulator.generator_on
        generator.emit(2600e6, -3.5)
        assert meter.measure(2600e6).level_dbm == pytest.approx(-13.5, abs=0.02)
        simulator.inject("generator", "drop-link")
        generator.output_off()
        assert not simulator.generator_on


@pytest.mark.parametrize("transport", ["socket", "vxi11", "hislip"])
@pytest.mark.parametrize("fault", ["drop-link", "closed-peer", "rejected-command", "non-ascii"])
def test_a_transmitter_is_unkeyed_through_a_fault(keep, tmp_path, transport, fault):
    with simulated(tmp_path, transmitter={"keyed": True, "control": {"transport": transport}}) as simulator:
        control = keep(open_switch(connection(simulator, "transmitter"), label="transmitter"))
        control.prepare()
        assert simulator.transmitter_on
        simulator.inject("transmitter", fault)
        control.send(["OUTP OFF"])
        assert not simulator.transmitter_on
        assert simulator.fired


@pytest.mark.parametrize(
    ("controller", "devices"),
    [("ets-2090", (None, None)), ("emcenter", ("6A", "6B")), ("innco", (None, None)), ("maturo", ("1", "3"))],
)
def test_axes_go_where_they_are_sent(keep, tmp_path, controller, devices):
    with simulated(tmp_path, positioner={"controller": controller}) as simulator:
        theta, phi = (
            keep(
                open_axis(
                    connection(simulator, name), controller=controller, device=device, limits_deg=(-180, 360)
                )
            )
            for name, device in zip(("theta", "phi"), devices, strict=True)
        )
        assert [theta.move_to(22.5), phi.move_to(-105), phi.move_to(-105), phi.move_to(345)] == [
            22.5,
            -105,
            -105,
            345,
        ]
        assert not simulator.moving
        assert simulator.angles_deg == {"theta": 22.5, "phi": 345}
        simulator.inject("phi", "drop-link")
        phi.stop()
        theta.reconnect()
        assert [theta.position_deg(), phi.position_deg()] == [22.5, 345]
