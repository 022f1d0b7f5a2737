import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "imports", [pytest.param("fado_synch, FAdo.fa", marks=pytest.mark.slow), "FAdo.fa, fado_synch"]
)
def test_objects_from_before_and_after_a_reload(imports):
    program = f"""if True:
        import importlib, pickle, {imports}

        def made():
            for kind in (FAdo.fa.DFA, FAdo.fa.NFA):
                automaton = kind()
                automaton.States = ["p", "q"]
                automaton.addTransition(0, "a", 1)
                automaton.addTransition(1, "a", 1)
                yield automaton

        objects, table = [*made()], fado_synch.Automaton([[1, 1]])
        for module in (FAdo.fa, fado_synch, FAdo.fa, fado_synch._fado.hook, fado_synch, FAdo.fa):
            importlib.reload(module)
            objects += made()
            assert all(each.isSynchronizing() and fado_synch.is_synchronizing(each) for each in objects)
            assert type(fado_synch.to_fado(table)) is FAdo.fa.DFA
            assert pickle.loads(pickle.dumps(table)) == table
        assert fado_synch.random_tables(3, model="fado").shape == (1, 2, 3)
    """
    subprocess.run([sys.executable, "-c", program], check=True)
