"""Writes this folder's NumPy and SciPy files. Each holds the matrix [[1, 0, 2, 0], [0, 3, 0, 100]] in its own way."""

from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

HERE = Path(__file__).parent
MATRIX = np.array([[1, 0, 2, 0], [0, 3, 0, 100]])

TYPES = {"little-f8": "<f8", "big-f8": ">f8", "big-f4": ">f4", "little-f2": "<f2", "big-i2": ">i2", "little-i8": "<i8"}
for name, dtype in TYPES.items():
    np.save(HERE / f"{name}.npy", MATRIX.astype(dtype))
np.save(HERE / "fortran-big-i4.npy", np.asfortranarray(MATRIX.astype(">i4")))
with open(HERE / "version-3.npy", "wb") as out:
    np.lib.format.write_array(out, MATRIX.astype("u1"), version=(3, 0))
for layout in ("csr", "csc", "coo", "dia"):
    scipy.sparse.save_npz(HERE / f"{layout}.npz", scipy.sparse.coo_matrix(MATRIX * 1.0).asformat(layout))
scipy.sparse.save_npz(HERE / "bsr.npz", scipy.sparse.bsr_matrix(MATRIX, blocksize=(2, 2)), compressed=False)
np.savez_compressed(HERE / "one-array.npz", MATRIX)
np.savez(HERE / "two-arrays.npz", X=MATRIX, y=np.array([5, 6]))
scipy.io.mmwrite(HERE / "array.mtx", MATRIX * 1.0)
scipy.io.mmwrite(HERE / "coordinate.mtx", scipy.sparse.coo_matrix(MATRIX))

np.save(HERE / "booleans.npy", MATRIX > 0)
np.save(HERE / "unsigned.npy", np.array([0, 2**63, 2**64 - 1], dtype="u8"))
np.save(HERE / "no-rows.npy", np.zeros((0, 3)))
np.save(HERE / "objects.npy", np.array([1, "a"], dtype=object))
np.save(HERE / "complex.npy", np.array([1j]))
np.save(HERE / "cube.npy", np.zeros((2, 2, 2)))
