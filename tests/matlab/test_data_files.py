"""What MATLAB code reads from files, and that it never reads one that the model would have changed."""

import io
import random
from contextlib import suppress
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pytest
import scipy.io

import modc
from modc.matlab.data_files.saved_variables import read_mat_file
from modc.matlab.data_files.text_tables import read_ascii, read_delimited, read_matrix
from modc.matlab.faults import Fault

MODEL = "var y; varexo e; parameters b; b = 0; model; y = b + e; end;\n"
#: Written by Octave 7.3's `save -text`.
OCTAVE_TEXT = Path(__file__).with_name("saved_by_octave.txt").read_bytes()


@pytest.fixture
def holds(solve_with):
    """Whether MATLAB finds two values equal."""

    def equal(lines, got, expected, files):
        text = f"{MODEL}{lines}\nset_param_value('b', isequaln({got}, {expected})); steady;"
        return solve_with(text, files).steady_state["y"] == 1

    return equal


def workbook(*rows):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("call", "content", "expected"),
    [
        ("dlmread('d.txt', '\\t')", "1\t\t3\n\t5\t6\n", "[1 0 3; 0 5 6]"),
        ("dlmread('d.txt', ' ')", "1  3\n4 5 6\n", "[1 0 3; 4 5 6]"),
        ("dlmread('d.txt')", " 1  3\n4\t5 6\n", "[1 3 0; 4 5 6]"),
        ("dlmread('d.txt', ';', 'B1..C2')", "1;2;3;4\n5;6;7;8\n9;9;9;9\n", "[2 3; 6 7]"),
        ("csvread('d.txt')", "1,2\n\n4\n,7,8\n", "[1 2 0; 4 0 0; 0 7 8]"),
        ("csvread('d.txt')", "1,#N/A,3\n", "[1 NaN 3]"),
        ("csvread('d.txt', 1, 1)", 'name,share in %\nUnited States,1\n"Korea, South",2\n', "[1; 2]"),
        ("csvread('d.txt', 1, 0, [1 0 1 1])", "1,2,3\n4,5,6\n7,8,9\n", "[4 5]"),
        ("readmatrix('d.txt')", "place\tx\ty\nNew York\t\t2\n", "[NaN NaN 2]"),
        ("load('d.txt')", "% note\n1 2 % more\n3, 4;\n", "[1 2; 3 4]"),
    ],
)
def test_text_tables(holds, call, content, expected):
    assert holds("", call, expected, {"d.txt": content})


def test_a_workbooks_numbers_texts_and_cells(holds):
    files = {"d.xlsx": workbook(["", "2020", "2021"], ["a", 1, None], ["b", "3", 4])}
    expected = "{[1 NaN; NaN 4], {'', '2020', '2021'; 'a', '', ''; 'b', '3', ''}, {'b', '3', 4}}"
    assert holds("[n, t, raw] = xlsread('d.xlsx');", "{n, t, raw(3, :)}", expected, files)


@pytest.mark.parametrize(
    "use",
    [
        "b = 2*log(x(2, 1)) - 1; steady;",
        "set_param_value('b', mean(x(:)));\nsteady;",
        "initval; e = -x(2, 1); end; steady;",
        "v = x(:, 1); \nshocks; var e; periods 1:2; values (v); end; simul(periods = 2);",
        "d.v = x(:, 1); \ndatabase d; shock_paths; var e; periods 1:2; values d.v; end; simul(periods = 2);",
    ],
)
@pytest.mark.parametrize(("call", "file"), [("xlsread('d.xlsx')", "d.xlsx"), ("csvread('d.csv', 1, 1)", "d.csv")])
def test_a_text_cell_that_reaches_a_solve_is_named(solve_with, call, file, use):
    files = {"d.xlsx": workbook(["", "u", "v"], ["a", 1, 2], ["b", "n/a", 4]), "d.csv": ",u,v\na,1,2\nb,n/a,4\n"}
    with pytest.raises(modc.ModelError, match=f"row 3, column 2 of '{file}'"):
        solve_with(f"{MODEL}x = {call};\n{use}", files)


def test_octaves_text_format(holds):
    expected = """{[1 2; 3 4], 'hi', {1, 'a'; [], true}, 1:3, 1+2i, [1+2i 3], [1 2], 3, [true false], reshape(1:8, 2, 2, 2), ...
        '', zeros(0, 3), ['ab'; 'cd'], sprintf('d\\nq'), struct('u', {1, 2}), [5 0 0; 0 0 6], eye(2), 1.5, ...
        [NaN Inf -Inf NaN], cell(1, 1, 2), struct(), [], {}, [0 1; 1 0], struct('u', {}), 3, 0}"""
    got = "[struct2cell(rmfield(x, {'f', 'g'}))', {G, exist('k')}]"
    assert holds("load saved", got, expected, {"saved.mat": OCTAVE_TEXT})


def version_7_3():
    """Laid out as MATLAB does it."""
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=512) as file:

        def put(name, value, kind, **attributes):
            file[name] = np.transpose(value)
            file[name].attrs.update({"MATLAB_class": np.bytes_(kind), **attributes})
            return file[name].ref

        put("a", [[1.0, 2, 3], [4, 5, 6]], "double")
        put("z", np.array([[(1.0, 2.0)]], [("real", float), ("imag", float)]), "double")
        put("none", np.array([0, 3], np.uint64), "double", MATLAB_empty=1)
        put("object", [[1]], "dseries")
        parts = [put("#refs#/t", np.array([[104, 105]], np.uint16), "char"), put("#refs#/b", [[1, 0]], "logical")]
        put("s/c", np.array([parts], h5py.ref_dtype), "cell")
        file["several/f"] = np.array([parts], h5py.ref_dtype).T
        file["sparse/data"], file["sparse/ir"], file["sparse/jc"] = [5.0, 6.0], [0, 1], [0, 1, 1, 2]
        file["sparse"].attrs.update({"MATLAB_class": np.bytes_("double"), "MATLAB_sparse": 2})
        for name in ("s", "several"):
            file[name].attrs["MATLAB_class"] = np.bytes_("struct")
    return b"MATLAB 7.3 MAT-file".ljust(512) + stream.getvalue()[512:]


def test_matlabs_version_7_3(holds):
    expected = "{[1 2 3; 4 5 6], 1+2i, zeros(0, 3), {'hi', [true false]}, struct('f', {'hi', [1 0]}), [5 0 0; 0 0 6]}"
    assert holds("load saved", "{a, z, none, s.c, several, sparse}", expected, {"saved.mat": version_7_3()})


def test_numbers_of_no_known_type_do_not_reach_scipy():
    stream = io.BytesIO()
    scipy.io.savemat(stream, {"a": np.eye(2)})
    doubles = (9).to_bytes(4, "little") + (32).to_bytes(4, "little")
    with pytest.raises(Fault, match="damaged"):
        read_mat_file(stream.getvalue().replace(doubles, b"\xff" + doubles[1:]), "d.mat")


def test_damaged_files_give_values_or_a_message(count=100):
    draw, stream = random.Random(1), io.BytesIO()
    scipy.io.savemat(stream, {"a": np.eye(2), "s": {"t": "hi"}})
    readers = {
        stream.getvalue(): read_mat_file,
        OCTAVE_TEXT: read_mat_file,
        b"1 2 % three\n4 5\n": read_ascii,
        b'a,b\n"c d",2\n1,,3\n': read_matrix,
        b"1\t2\n3\t\t4\n": lambda data, file: read_delimited(data, file, "", slice(0, None), slice(1, None)),
    }
    for whole, read in readers.items():
        for _ in range(count):
            data, place = bytearray(whole), draw.randrange(len(whole))
            data[place : place + draw.randint(0, 9)] = draw.choice(
                [b"", b"\n", b"-1", b"99999999", b'"', b"\xff", b"#"]
            )
            with suppress(Fault):
                assert read(bytes(data), "d") is not None


@pytest.mark.parametrize(
    "writing",
    [
        "csvwrite('d.csv', 2, 1, 1);",
        "csvwrite('D.CSV', unknown_function(1));",
        "if unknown_function(1), dlmwrite(['d' '.csv'], 2); end",
        "name = 'd.csv'; if unknown_function(1), save(name, 'b', '-ascii'); end",
        "f = fopen('./d.csv', 'r+'); fclose(f);",
        "writematrix(2, 'd.csv', 'Encoding', 'latin1');",
        "dlmwrite('d.csv', [1 2], '-append');",
        "delete('other.csv', '*.csv');",
        "movefile('d.csv', 'old.csv');",
        "system('python make_data.py');",
        "!python make_data.py",
        "dynasave('d.csv') y;",
    ],
)
@pytest.mark.parametrize("reading", ["b = csvread('d.csv', 1, 1);", "initval_file(datafile = 'd.csv');"])
def test_a_file_that_would_have_been_written_is_not_read(solve_with, writing, reading):
    files = {"d.csv": "y,e\n0,1\n"}
    with pytest.raises(modc.ModelError, match="may have changed 'd.csv'"):
        solve_with(f"{MODEL}{writing}\n{reading}\nsimul(periods = 1);", files)
    assert solve_with(f"{MODEL}{reading}\n{writing}\nsimul(periods = 1);", files).path["y"][1] == 1


@pytest.mark.parametrize(
    "text",
    [
        "f = fopen('old.m', 'w'); fclose(f);\nold",
        "datatomfile('old', {});\nold",
        "save_params_and_steady_state('old.txt'); load_params_and_steady_state('old.txt');",
    ],
)
def test_nor_is_a_script_or_a_list_of_values(solve_with, text):
    with pytest.raises(modc.ModelError, match="may have changed 'old"):
        solve_with(f"{MODEL}{text}\nsteady;", {"old.m": "set_param_value('b', 1);", "old.txt": "b 1"})


def test_writing_one_file_leaves_the_others(holds):
    files = {"d.csv": "1", "own.m": "function y = own\ny = 2;"}
    assert holds("csvwrite('d2.csv', 1); x = csvread('d.csv'); system('ls');", "[x own]", "[1 2]", files)


@pytest.mark.parametrize(
    ("call", "exists"),
    [
        *[
            (f"exist({name})", True)
            for name in ("'histc'", "'ode45', 'file'", "'ksdensity'", "'dyn_first_order_solver'", "['quad' '2d']")
        ],
        *[(f"exist({name})", False) for name in ("'histc', 'var'", "'OCTAVE_VERSION', 'builtin'", "'my_switch'")],
        ("isfile('histc')", False),
    ],
)
def test_exist_knows_functions_that_modc_lacks(holds, call, exists):
    assert holds("", f"{call} > 0", str(exists).lower(), {})


def test_a_saved_workspace_loads_with_dynares_structures(solve_with):
    stream = io.BytesIO()
    scipy.io.savemat(stream, {"mine": 4.0, "M_": {"params": 3.0}, "oo_": {"steady_state": 3.0, "note": 5.0}})
    text = f"{MODEL}load workspace\ninitval; e = mine + oo_.note; end; steady;"
    assert solve_with(text, {"workspace.mat": stream.getvalue()}).steady_state == {"y": 12}
