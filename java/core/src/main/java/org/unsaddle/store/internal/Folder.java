package org.unsaddle.store.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.unsaddle.io.InputException;

/** A folder that one run has to itself until it closes it, or dies. */
public final class Folder implements AutoCloseable {
  private static final String LOCK = ".lock";

  /** Closing a second channel on a lock file would drop this process's lock, so none is opened. */
  private static final Set<Path> CLAIMED = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final Path identity;
  private final List<FileChannel> locks = new ArrayList<>();

  private Folder(Path path, Path identity) {
    this.path = path;
    this.identity = identity;
  }

  /**
   * Creates the folder if need be, locks it, and tries a write.
   *
   * @throws InputException if it cannot be written, or another run holds it
   */
  public static Folder claim(Path path) {
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      Folder folder = lock(path);
      try (Staging trial = folder.stage()) {
        trial.add("trial", "trial");
      } catch (IOException failure) {
        folder.close();
        throw failure.getCause() instanceof IOException cause ? cause : failure;
      }
      return folder;
    } catch (IOException failure) {
      throw new InputException(
          path.toString(), 0, "cannot write to this folder: " + Faults.reason(failure), failure);
    }
  }

  private static Folder lock(Path path) throws IOException {
    Path identity = path.toRealPath();
    if (!CLAIMED.add(identity)) {
      throw inUse(path);
    }
    Folder folder = new Folder(path, identity);
    try {
      if (folder.excludeClassLoaders() && folder.excludeProcesses()) {
        return folder;
      }
    } catch (IOException failure) {
      folder.close();
      throw failure;
    }
    folder.close();
    throw inUse(path);
  }

  /**
   * Another class loader has a CLAIMED of its own, but the JVM's table of locks is common to all. A
   * shared lock on the folder itself is an entry there, and means nothing to other processes.
   */
  private boolean excludeClassLoaders() {
    try {
      return tryLock(FileChannel.open(path), true);
    } catch (IOException onWindows) {
      // There a lock belongs to its channel, and closing another does no harm.
      return true;
    }
  }

  private boolean excludeProcesses() throws IOException {
    return tryLock(
        FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE),
        false);
  }

  private boolean tryLock(FileChannel channel, boolean shared) {
    locks.add(0, channel);
    try {
      return channel.tryLock(0, Long.MAX_VALUE, shared) != null;
    } catch (OverlappingFileLockException heldThroughAnotherClassLoader) {
      return false;
    } catch (IOException unsupported) {
      // Cluster file systems are often mounted without locks, and must stay usable.
      return true;
    }
  }

  private static InputException inUse(Path path) {
    return new InputException(
        path.toString(), 0, "another run is using this folder; wait for it, or choose another");
  }

  /** The folder, as the caller named it. */
  public Path path() {
    return path;
  }

  /** Whether there is a file of this name. */
  public boolean holds(String name) {
    return Files.exists(path.resolve(name));
  }

  /** Begins a set of files that are written together. */
  public Staging stage() {
    return new Staging(path);
  }

  /**
   * Checks that the disk has room.
   *
   * @throws InputException if it has not
   */
  public void requireSpace(long bytes) {
    long free = path.toFile().getUsableSpace();
    // A file system that does not tell its size reports 0 for both.
    if (free < bytes && path.toFile().getTotalSpace() > 0) {
      throw new InputException(
          path.toString(),
          0,
          String.format(
              Locale.ROOT,
              "the disk is too full: the run needs %.1f MB there, and %.1f MB is free",
              bytes / 1e6,
              free / 1e6));
    }
  }

  @Override
  public void close() {
    for (FileChannel lock : locks) {
      try {
        lock.close();
      } catch (IOException harmless) {
        // Nothing was written through this channel, and the lock goes with its descriptor.
      }
    }
    CLAIMED.remove(identity);
  }
}
