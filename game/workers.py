"""Making a child process safe to wait for on Windows."""

import sys

# Constants of the Windows API.
_SEM_FAILCRITICALERRORS = 0x0001
_SEM_NOGPFAULTERRORBOX = 0x0002
_JOB_OBJECT_EXTENDED_LIMIT_INFORMATION = 9
_JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE = 0x2000

# The structure JOBOBJECT_EXTENDED_LIMIT_INFORMATION, treated as an array of 32-bit words.
_LIMITS_LENGTH = 36 if sys.maxsize > 2**32 else 28  # in a 64-bit Python, and in a 32-bit one
_LIMIT_FLAGS_INDEX = 4


def leave_nothing_behind() -> None:
    """Call this at the start of a child process. It does nothing except on Windows.

    Afterwards, a crash opens no dialog box that waits for a click, and any process that this one starts ends with it.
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
        kernel.SetInformationJobObject(job, _JOB_OBJECT_EXTENDED_LIMIT_INFORMATION, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, HANDLE(kernel.GetCurrentProcess()))
