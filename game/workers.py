"""Making a child process safe to wait for, and limiting its memory."""

import sys
from contextlib import suppress

# Constants of the Windows API.
_SEM_FAILCRITICALERRORS = 0x0001
_SEM_NOGPFAULTERRORBOX = 0x0002
_JOB_OBJECT_EXTENDED_LIMIT_INFORMATION = 9
_JOB_OBJECT_LIMIT_PROCESS_MEMORY = 0x0100
_JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE = 0x2000

# The structure JOBOBJECT_EXTENDED_LIMIT_INFORMATION, treated as an array of 32-bit words.
_LIMITS_LENGTH = 36 if sys.maxsize > 2**32 else 28  # in a 64-bit Python, and in a 32-bit one
_LIMIT_FLAGS_INDEX = 4
_PROCESS_MEMORY_INDEX = 28 if sys.maxsize > 2**32 else 24


def leave_nothing_behind(most_memory: int | None = None) -> None:
    """Call this at the start of a child process.

    On Windows, a crash then opens no dialog box that waits for a click, and any process that this one starts ends
    with it. `most_memory` is a limit in bytes, under 4 GiB, beyond which Python raises MemoryError. macOS ignores it.
    """
    if sys.platform == "win32":
        import ctypes
        from ctypes.wintypes import DWORD, HANDLE

        kernel = ctypes.WinDLL("kernel32")
        kernel.SetErrorMode(_SEM_FAILCRITICALERRORS | _SEM_NOGPFAULTERRORBOX)

        # A job is a group of processes. Windows closes this one when our process ends, and then kills its members.
        kernel.CreateJobObjectW.restype = HANDLE
        kernel.GetCurrentProcess.restype = HANDLE
        job = HANDLE(kernel.CreateJobObjectW(None, None))
        limits = (DWORD * _LIMITS_LENGTH)()
        limits[_LIMIT_FLAGS_INDEX] = _JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        if most_memory:
            limits[_LIMIT_FLAGS_INDEX] |= _JOB_OBJECT_LIMIT_PROCESS_MEMORY
            limits[_PROCESS_MEMORY_INDEX] = most_memory
        kernel.SetInformationJobObject(job, _JOB_OBJECT_EXTENDED_LIMIT_INFORMATION, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, HANDLE(kernel.GetCurrentProcess()))
    elif most_memory:
        import resource

        with suppress(ValueError, OSError):  # the system refuses it, or already has a lower limit
            resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
