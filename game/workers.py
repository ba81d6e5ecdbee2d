"""What a process that another one waits for must do for itself on Windows."""

import sys

_NO_DIALOGUES = 0x0003  # SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX
_EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000


def leave_nothing_behind() -> None:
    """A crash will open no dialogue that waits for a click, and whatever this process starts will end with it."""
    if sys.platform == "win32":
        import ctypes
        from ctypes.wintypes import DWORD, HANDLE

        kernel = ctypes.WinDLL("kernel32")
        kernel.SetErrorMode(_NO_DIALOGUES)
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = HANDLE
        job = HANDLE(kernel.CreateJobObjectW(None, None))  # Windows closes it when we end, however we end
        limits = (DWORD * (36 if sys.maxsize > 2**32 else 28))()  # JOBOBJECT_EXTENDED_LIMIT_INFORMATION
        limits[4] = _KILL_ON_JOB_CLOSE  # its LimitFlags
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, HANDLE(kernel.GetCurrentProcess()))
