"""hycert.py, on systems whose gains are known in closed form."""

import importlib
import json
import math
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace
from typing import Any

hycert = importlib.import_module("hycert")
np = importlib.import_module("numpy")
signal = importlib.import_module("scipy.signal")

LOOP = [("d", "plant.w"), ("plant.y", "gain.w", -1), ("gain.y", "plant.w"), ("plant.y", "z")]


def like_control(dt: Any, **attributes: Any) -> SimpleNamespace:
    """An object with the attributes of python-control's."""
    return SimpleNamespace(dt=dt, isctime=None, **attributes)


class Wrapper(unittest.TestCase):
    """What a user of SciPy or python-control does."""

    def assert_gain(self, gain: float, *arguments: Any, **options: Any) -> Any:
        """The certified gain must be within the default tolerance above `gain`."""
        result = hycert.certify(*arguments, **options)
        self.assertTrue(result, result.message)
        self.assertTrue(gain <= result.gain <= 1.002 * gain, f"{result.gain}, and not {gain}")
        return result

    def test_forms_of_one_system(self) -> None:
        self.assert_gain(2, signal.lti([4], [1, 2]))
        self.assert_gain(5, signal.lti([[3], [4]], [1, 1]))
        self.assert_gain(3, signal.StateSpace([[-1]], [[1]], [[2]], [[1]]))
        self.assert_gain(2, ([4], [1, 2]))
        self.assert_gain(5, np.array([[3, 4]]))
        self.assert_gain(2, ([[0.5]], [[1]], [[1]], [[0]], 0.1))
        self.assert_gain(5, (-np.eye(2), np.array([[3], [4]]), np.eye(2)))
        self.assert_gain(2, like_control(0, num=[[np.array([4])]], den=[[np.array([1, 2])]]))
        self.assert_gain(5, like_control(0, num=[[[3], [4]]], den=[[[1, 1], [1, 1]]]))
        self.assert_gain(5, like_control(None, A=np.zeros((0, 0)), B=np.zeros((0, 2)),
                                         C=np.zeros((1, 0)), D=np.array([[3, 4]])))

    def test_the_kind_of_time_is_kept(self) -> None:
        """The pole 0.5 is stable only in discrete time."""
        self.assert_gain(2, signal.dlti([1], [1, -0.5]))
        self.assert_gain(2, signal.dlti([1], [1, -0.5], dt=0.01))
        self.assert_gain(2, like_control(True, num=[[[1]]], den=[[[1, -0.5]]]))
        result = hycert.certify(signal.lti([1], [1, -0.5]))
        self.assertEqual((bool(result), result.status, result.certificate),
                         (False, "not-certified", None))
        with self.assertRaisesRegex(ValueError, "different sample times"):
            hycert.certify([signal.lti([1], [1, 0.5]), signal.dlti([1], [1, 0.5])])
        with self.assertRaisesRegex(ValueError, "different sample times"):
            hycert.certify({"plant": signal.dlti([1], [1, 0], dt=1),
                            "gain": signal.dlti([1], [4, 0], dt=2)}, LOOP)
        with self.assertRaises(ValueError):
            hycert.certify({"time": "discrete", "modes": signal.lti([1], [1, 0.5])})

    def test_a_discrete_system_beside_a_continuous_one_is_digital(self) -> None:
        for plant in signal.lti([1], [1, 1]), ([1], [1, 1]):
            network = hycert.model({"plant": plant, "gain": signal.dlti([1], [1], dt=0.1)}, LOOP)
            self.assertEqual([part.get("Ts") for part in network["subsystems"]], [None, 0.1])
            self.assertEqual(network.get("tsam", 0), 0)

    def test_modes_and_networks(self) -> None:
        self.assert_gain(1, [signal.lti([1], [1, 1]), signal.lti([1], [1, 2])])
        self.assert_gain(0.5, {"plant": signal.lti([1], [1, -1]), "gain": {"D": 3}}, LOOP,
                         merge="plant,gain")
        self.assert_gain(1, {"plant": signal.dlti([1], [1, -0.5], dt=0.1),
                             "gain": signal.lti([0.5], [1])}, LOOP, merge=["plant,gain"])
        self.assert_gain(0.5, {"plant": ([1], [1, -1]), "gain": 3}, LOOP, merge=[("plant", "gain")])
        result = hycert.certify({"plant": ([1], [1, 1]), "gain": {"contract": {"sector": [0, 1]}}},
                                LOOP, property="stability", tighten=False)
        self.assertEqual((result.status, result.gain), ("certified", None))

    def test_a_sampled_loop_and_its_decay(self) -> None:
        """Over a period of 0.1 with -0.5 y held, the lag's state falls by 1.5 exp(-0.1) - 0.5."""
        loop = {"plant": signal.lti([1], [1, 1]), "gain": signal.dlti([0.5], [1], dt=0.1)}
        result = hycert.certify(loop, LOOP, property="decay", tighten=True)
        rate = -math.log(1.5 * math.exp(-0.1) - 0.5) / 0.1
        self.assertTrue(0.99 * rate < result.rate <= rate and result.factor is None)
        self.assertTrue(hycert.verify(loop, result.certificate, LOOP))

    def test_no_digit_is_lost(self) -> None:
        numbers = [math.nextafter(1, 0), 0.1 + 0.2, 1e-300, 5e-324]
        system = signal.StateSpace(np.diag(numbers), np.ones((4, 1)), np.ones((1, 4)), [[0]], dt=1)
        written = json.loads(json.dumps(hycert.model(system)))
        self.assertEqual(list(np.diag(written["A"])), numbers)
        self.assert_gain(1e-20, (-1, 1e-20, 1))
        for number in Fraction(1, 3), 2 ** 53 + 1, math.nan:
            with self.assertRaisesRegex(ValueError, "not exactly a double"):
                hycert.certify((-1, number, 1))

    def test_the_certificate_is_arrays_that_prove_it(self) -> None:
        A, B, C = np.array([[-1, 2], [0, -3]]), np.array([[0], [1]]), np.array([[1, 0]])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "a proof.json")
            result = self.assert_gain(2 / 3, (A, B, C), output=path)
            part = result.certificate["subsystems"][0]
            self.assertEqual(part["P"].tolist(), json.loads(path.read_text())["subsystems"][0]["P"])
        P = part["P"][0]
        growth = np.block([[A.T @ P + P @ A + C.T @ C, P @ B], [B.T @ P, -result.gain ** 2]])
        self.assertLess(np.linalg.eigvalsh(growth).max(), 0)
        self.assertTrue(hycert.verify((A, B, C), result.certificate))
        self.assertFalse(hycert.verify((A, 2 * B, C), result.certificate))
        again = hycert.certify((A, B, C), previous=result.certificate)
        self.assertEqual(again.details["reuse"], "whole")

    def test_mistakes_are_named(self) -> None:
        lag = signal.lti([1], [1, 1])
        with self.assertRaisesRegex(TypeError, "ZerosPolesGain"):
            hycert.certify(lag.to_zpk())
        with self.assertRaisesRegex(TypeError, "not a real number"):
            hycert.certify((np.array([[-1 + 1j]]), 1, 1))
        for ambiguous in ([-1], [-2], 3), signal.cont2discrete(([1], [1, 1]), 0.1):
            with self.assertRaisesRegex(TypeError, "a tuple is"):
                hycert.certify(ambiguous)
        with self.assertRaisesRegex(TypeError, "need connections"):
            hycert.certify({"plant": lag})
        with self.assertRaisesRegex(ValueError, "^num: expected a proper"):
            hycert.certify(([1, 0, 0], [1, 1]))
        with self.assertRaisesRegex(ValueError, "--tihgten"):
            hycert.certify(lag, tihgten=True)
        with self.assertRaisesRegex(ValueError, "gain"):
            hycert.certify({"plant": lag}, LOOP)
        with self.assertWarnsRegex(UserWarning, "--max-segments"):
            hycert.certify(lag, max_segments=4)


if __name__ == "__main__":
    unittest.main()
