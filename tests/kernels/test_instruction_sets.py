"""Each form of the vector operations, compiled for its own processor, against numpy.

A form is skipped where it cannot run. NEON runs elsewhere too, given Debian's `qemu-user` and
`binutils-aarch64-linux-gnu`.
"""

import ctypes
import shutil
import subprocess

import numpy as np
import pytest
from llvmlite import binding, ir

from evott.kernels.common.instruction_sets import Avx2, Avx512, Neon, Portable, instruction_set

HOST, X86, ARM = binding.get_process_triple(), "x86_64-linux-gnu", "aarch64-linux-gnu"
FEATURES = {Portable: "", Avx2: "+avx2", Avx512: "+avx512bw", Neon: ""}
LINES = 33  # of 64 bytes: the operands, and then the result
LINUX_ON_ARM = f"""
    .global _start
_start:
    mov x0, 0; ldr x1, =lines; mov x2, {64 * LINES}; mov x8, 63; svc 0  // read
    cbz x0, finish
    ldr x0, =lines; bl operate
    mov x0, 1; ldr x1, =lines; mov x2, {64 * LINES}; mov x8, 64; svc 0  // write
    b _start
finish:
    mov x8, 93; svc 0  // exit
    .lcomm lines, {64 * LINES}
"""


def compiled(form, lanes, operation, triple):
    """`operate(lines)`, which puts the result of `operation(form, vectors)` in the last line."""
    module, byte = ir.Module(), ir.IntType(8)
    function = ir.Function(module, ir.FunctionType(ir.VoidType(), [byte.as_pointer()]), "operate")
    builder = ir.IRBuilder(function.append_basic_block())

    def line(number, kind):
        start = builder.gep(function.args[0], [ir.IntType(64)(64 * number)])
        return builder.bitcast(start, kind.as_pointer())

    vectors = [builder.load(line(number, lanes), align=1) for number in range(LINES - 1)]
    result = operation(form(builder), vectors)
    builder.store(result, line(LINES - 1, result.type), align=1)
    builder.ret_void()
    module.triple = triple
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    try:
        target = binding.Target.from_triple(triple)
    except RuntimeError:
        pytest.skip(f"this LLVM does not compile for {triple}")
    return binding.parse_assembly(str(module)), target.create_target_machine(
        features=FEATURES[form]
    )


def run_here(module, machine, cases):
    with binding.create_mcjit_compiler(module, machine) as engine:
        engine.finalize_object()
        operate = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(engine.get_function_address("operate"))
        for case in cases:
            operate(case.ctypes.data)
    return cases


def run_emulated(module, machine, cases, folder):
    (folder / "operate.o").write_bytes(machine.emit_object(module))
    if not all(map(shutil.which, ("qemu-aarch64", f"{ARM}-as", f"{ARM}-ld"))):
        pytest.skip("it compiles, but nothing here can run it")
    (folder / "start.s").write_text(LINUX_ON_ARM)
    subprocess.run([f"{ARM}-as", "-o", "start.o", "start.s"], cwd=folder, check=True)
    subprocess.run([f"{ARM}-ld", "-o", "program", "start.o", "operate.o"], cwd=folder, check=True)
    cases.tofile(folder / "cases")
    with open(folder / "cases", "rb") as operands:
        output = subprocess.check_output(["qemu-aarch64", folder / "program"], stdin=operands)
    return np.frombuffer(output, cases.dtype).reshape(cases.shape)


@pytest.fixture
def results(tmp_path):
    def of(form, lanes, operation, cases):
        if form is Neon and instruction_set(HOST, "") is not Neon:
            module, machine = compiled(form, lanes, operation, ARM)
            return run_emulated(module, machine, cases.copy(), tmp_path)[:, -1]
        if FEATURES[form] and FEATURES[form] not in binding.get_host_cpu_features().flatten():
            pytest.skip(f"this processor lacks {FEATURES[form]}")
        return run_here(*compiled(form, lanes, operation, HOST), cases.copy())[:, -1]

    return of


def random_lines(dtype):
    return np.random.default_rng(1).integers(256, size=(80, LINES, 64), dtype=np.uint8).view(dtype)


def words_of(form):
    return ir.VectorType(ir.IntType(64), form.set_words)


@pytest.mark.parametrize("entries", [48, 64])
@pytest.mark.parametrize("form", [Avx512, Avx2, Neon])
def test_a_look_up_is_a_gather(results, form, entries):
    cases = random_lines(np.uint16)
    cases[:, 2] %= entries  # the first cases have each index in each lane
    cases[:entries, 2] = (np.arange(entries)[:, None] + np.arange(32)) % entries
    lanes = ir.VectorType(ir.IntType(16), 32)
    found = results(form, lanes, lambda of, vectors: of.look_up(*vectors[:3], entries), cases)
    gathered = np.take_along_axis(cases[:, :2].reshape(-1, 64), cases[:, 2], axis=1)
    assert np.array_equal(found, gathered)


@pytest.mark.parametrize("sets", [1, 4, 31])
@pytest.mark.parametrize("form", FEATURES)
def test_bits_are_counted_word_by_word(results, form, sets):
    """31 full sets are the most whose counts fit a byte."""
    cases = random_lines(np.int64)
    cases[0], cases[1] = 0, -1
    counted = results(
        form, words_of(form), lambda of, vectors: of.count_bits(vectors[:sets]), cases
    )
    bits = np.unpackbits(cases[:, :sets, : form.set_words, None].view(np.uint8), axis=3)
    assert np.array_equal(counted[:, : form.set_words], bits.sum(axis=(1, 3)))


@pytest.mark.parametrize("form", FEATURES)
def test_any_one_member_is_seen(results, form):
    members = 64 * form.set_words
    cases = np.zeros((members + 1, LINES, 64), np.uint8)
    cases[:members, 0] = np.packbits(np.eye(members, 512, dtype=np.uint8), axis=1)
    seen = results(form, words_of(form), lambda of, vectors: of.any_set(vectors[0]), cases)
    assert (seen[:, 0] & 1).tolist() == [1] * members + [0]


@pytest.mark.parametrize(
    ("triple", "features", "form"),
    [
        (X86, "+avx2,+avx512f,+avx512bw", Avx512),
        (X86, "+avx2,+avx512f,-avx512bw", Avx2),
        (X86, "+avx,-avx2", Portable),
        (X86, "", Portable),
        (ARM, "+neon,+sve", Neon),
        ("arm64-apple-darwin23.0.0", "", Neon),
        ("powerpc64le-linux-gnu", "+altivec", Portable),
    ],
)
def test_each_processor_gets_its_form(triple, features, form):
    assert instruction_set(triple, features) is form
