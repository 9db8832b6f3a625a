"""Bounds that a process sets on itself, as far as its platform has them."""

import contextlib
import ctypes
import math
import struct
import sys

# From winnt.h: the class of JOBOBJECT_EXTENDED_LIMIT_INFORMATION, its layout, and two of its flags.
_EXTENDED_LIMITS, _LAYOUT = 9, "qqINNINII6Q4N"
_PROCESS_TIME, _PROCESS_MEMORY = 0x2, 0x100


def bind(memory: int, seconds: float) -> None:
    """In bytes and seconds of processor time. macOS ignores the first."""
    seconds = math.ceil(seconds) + 1
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        flags = _PROCESS_TIME | _PROCESS_MEMORY
        record = struct.pack(_LAYOUT, seconds * 10**7, 0, flags, *[0] * 12, memory, 0, 0, 0)
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, record, len(record))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
    else:
        import resource

        for kind, limit in (
            (resource.RLIMIT_AS, memory),
            (resource.RLIMIT_CPU, seconds),
            (resource.RLIMIT_CORE, 0),
        ):
            with contextlib.suppress(ValueError, OSError):  # a lower limit is already set
                resource.setrlimit(kind, (limit, limit))
