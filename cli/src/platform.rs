//! Files, names and standard streams, where Unix and Windows differ.

use std::fs::File;
use std::io;
use std::path::Path;
pub(crate) use system::*;

/// Equal for all the names and handles of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileId(u64, u64);

impl FileId {
    pub(crate) fn of_open(file: &File) -> Option<Self> {
        file_id(file, &file.metadata().ok()?)
    }
}

pub(crate) fn stdin() -> io::Result<File> {
    duplicate(io::stdin())
}

/// Unlike `io::stdout`, this reports a descriptor that is not open for writing.
pub(crate) fn stdout() -> io::Result<File> {
    duplicate(io::stdout())
}

pub(crate) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    match is_dash(path) {
        true => stdin(),
        false => File::open(path),
    }
}

/// Whether this is `-`, or another name for the same bytes.
pub(crate) fn is_stdin(path: &Path) -> bool {
    is_dash(path) || is_alias_of_stdin(path)
}

#[cfg(unix)]
mod system {
    use super::FileId;
    use std::borrow::Cow;
    use std::ffi::OsStr;
    use std::fs::{File, FileType, Metadata};
    use std::io::{self, ErrorKind};
    use std::os::fd::{AsFd, AsRawFd};
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
    use std::path::{Path, PathBuf};

    pub(super) fn duplicate(stream: impl AsFd) -> io::Result<File> {
        if crate::system_calls::was_closed(stream.as_fd().as_raw_fd()) {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        stream.as_fd().try_clone_to_owned().map(File::from)
    }

    pub(crate) fn file_id(_: &File, metadata: &Metadata) -> Option<FileId> {
        Some(FileId(metadata.dev(), metadata.ino()))
    }

    pub(crate) fn file_id_at(path: &Path) -> Option<FileId> {
        let metadata = path.metadata().ok()?;
        Some(FileId(metadata.dev(), metadata.ino()))
    }

    pub(super) fn is_alias_of_stdin(path: &Path) -> bool {
        let Ok(stdin) = super::stdin() else {
            return false;
        };
        // Reading a terminal or /dev/null does not use it up.
        stdin.metadata().is_ok_and(|metadata| {
            !metadata.file_type().is_char_device() && file_id(&stdin, &metadata) == file_id_at(path)
        })
    }

    /// `is_file` tells the whole truth here.
    pub(crate) fn is_on_disk(_: &File) -> bool {
        true
    }

    /// Whether merely opening this could wait for another program, or disturb one.
    pub(crate) fn is_stream(path: &Path) -> bool {
        (path.metadata()).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
    }

    /// Opens what was a regular file just now, and does not hang if it has become a FIFO.
    pub(crate) fn open_regular(path: &Path) -> io::Result<File> {
        let flags = libc::O_NONBLOCK | libc::O_NOCTTY;
        match File::options().read(true).custom_flags(flags).open(path) {
            // A file server holds a lease on it, and has been asked to let go.
            Err(error) if error.kind() == ErrorKind::WouldBlock => File::open(path),
            opened => opened,
        }
    }

    /// What differs after a write, even if the writer puts the time of modification back.
    pub(crate) fn version(metadata: &Metadata) -> impl PartialEq + use<> {
        let changed = (metadata.ctime(), metadata.ctime_nsec());
        (metadata.len(), metadata.modified().ok(), changed)
    }

    /// What to call something that is no file, folder or link.
    pub(crate) fn special_kind(kind: FileType) -> &'static str {
        match kind {
            _ if kind.is_fifo() => "a FIFO",
            _ if kind.is_socket() => "a socket",
            _ => "a device",
        }
    }

    /// The name that a list gives a file.
    pub(crate) fn listed_name(path: &Path) -> Cow<'_, [u8]> {
        path.as_os_str().as_bytes().into()
    }

    /// The file that a name in a list stands for.
    pub(crate) fn listed_path(name: &[u8]) -> io::Result<PathBuf> {
        Ok(OsStr::from_bytes(name).into())
    }
}

#[cfg(windows)]
mod system {
    use super::FileId;
    use crate::windows_names;
    use std::borrow::Cow;
    use std::ffi::OsString;
    use std::fs::{File, FileType, Metadata};
    use std::io;
    use std::os::windows::ffi::OsStringExt;
    use std::os::windows::io::AsHandle;
    use std::path::{Path, PathBuf};

    pub(super) fn duplicate(stream: impl AsHandle) -> io::Result<File> {
        stream.as_handle().try_clone_to_owned().map(File::from)
    }

    pub(crate) fn file_id(file: &File, _: &Metadata) -> Option<FileId> {
        let facts = winapi_util::file::information(file).ok()?;
        // Some network file systems give every file the index 0.
        (is_on_disk(file) && facts.file_index() != 0)
            .then(|| FileId(facts.volume_serial_number(), facts.file_index()))
    }

    pub(crate) fn file_id_at(path: &Path) -> Option<FileId> {
        FileId::of_open(&File::open(path).ok()?)
    }

    pub(super) fn is_alias_of_stdin(_: &Path) -> bool {
        false
    }

    /// `is_file` means only "no folder or link" here, and a pipe even accepts a seek.
    pub(crate) fn is_on_disk(file: &File) -> bool {
        winapi_util::file::typ(file).is_ok_and(|kind| kind.is_disk())
    }

    /// This goes by the name, because asking for a pipe's metadata would connect to it.
    pub(crate) fn is_stream(path: &Path) -> bool {
        windows_names::is_device(path.as_os_str().as_encoded_bytes())
    }

    pub(crate) fn open_regular(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    pub(crate) fn version(metadata: &Metadata) -> impl PartialEq + use<> {
        (metadata.len(), metadata.modified().ok())
    }

    pub(crate) fn special_kind(_: FileType) -> &'static str {
        "a device"
    }

    pub(crate) fn listed_name(path: &Path) -> Cow<'_, [u8]> {
        windows_names::with_slashes(path.as_os_str().as_encoded_bytes()).into()
    }

    pub(crate) fn listed_path(name: &[u8]) -> io::Result<PathBuf> {
        let units = windows_names::to_units(name)
            .ok_or_else(|| io::Error::other("no file can have this name on Windows"))?;
        Ok(OsString::from_wide(&units).into())
    }
}
