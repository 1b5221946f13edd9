package org.unsaddle.linalg.internal.disk;

import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * A file whose content, from some position to its end, is used in place by any thread. Once it is
 * found to have changed, every check fails. It may be deleted or replaced under its name, as the
 * open file then lives on.
 */
public final class OpenFile implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final String CHANGED = "the file changed while it was in use";
  private static final String ADVICE =
      "; a large array is used in place, so it must stay as it is until the work ends";

  private final Path path;
  private final BasicFileAttributes opened;
  private final long start;
  private final Function<String, RuntimeException> errors;
  private final Handles handles;
  private final Cleaner.Cleanable release;
  private long checksum;
  private volatile @Nullable String fault;
  private volatile boolean closed;

  /**
   * Opens a file, which is to be {@link #scan scanned} next.
   *
   * @param opened its attributes from before anything was read from it
   * @param errors makes the exception that gives a reason
   */
  public OpenFile(
      Path path, BasicFileAttributes opened, long start, Function<String, RuntimeException> errors)
      throws IOException {
    this.path = path;
    this.opened = opened;
    this.start = start;
    this.errors = errors;
    handles = new Handles(path);
    release = CLEANER.register(this, handles::close);
    if (!isSameFile(named())) {
      fault = CHANGED + ADVICE;
    }
  }

  /** Returns the size of the content. */
  public long bytes() {
    return opened.size() - start;
  }

  /** Shows all the content to {@code inspector}, and remembers its checksum. */
  public void scan(int threads, Scan.Inspector inspector) {
    checksum =
        checksum(threads, (at, piece, worker) -> inspector.accepts(at - start, piece, worker));
  }

  /** Fills a buffer, up to its limit, from a position in the content. */
  public void read(long position, ByteBuffer into) {
    try {
      handles.read(start + position, into);
    } catch (IOException failure) {
      throw unreadable(failure);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Maps a range of the content for the C++ kernels. Java must not read it. */
  public Memory map(long position, int bytes) {
    try {
      return handles.map(start + position, bytes);
    } catch (IOException failure) {
      requireSameStamp();
      throw errors.apply(
          "the file cannot be mapped ("
              + failure.getMessage()
              + "); --backend blas reads it without that");
    }
  }

  /** Throws if the size or the time of the last write has changed, or a read has failed. */
  public void requireSameStamp() {
    if (fault == null && !closed) {
      fault = findFault();
    }
    String known = fault;
    if (known != null) {
      throw errors.apply(known);
    }
  }

  /** Reads the file again, as a write through someone's mapping need not change its time. */
  void requireSameContent(int threads) {
    requireSameStamp();
    if (!closed && checksum(threads, (at, piece, worker) -> true) != checksum) {
      fault = CHANGED + ADVICE;
      requireSameStamp();
    }
  }

  private long checksum(int threads, Scan.Inspector inspector) {
    try {
      long sum = new Scan(handles, start, opened.size(), threads, inspector).checksum();
      requireSameStamp();
      return sum;
    } catch (IOException failure) {
      throw unreadable(failure);
    }
  }

  private @Nullable String findFault() {
    try {
      if (handles.size() < opened.size()) {
        return "the file shrank while it was in use" + ADVICE;
      }
    } catch (IOException failure) {
      return closed ? null : "the file cannot be read: " + failure.getMessage();
    }
    BasicFileAttributes now = named();
    if (now != null && isSameFile(now) && !hasFirstStamp(now)) {
      return CHANGED + ADVICE;
    }
    return handles.hasLostPages() ? "a part of the file could not be read while in use" : null;
  }

  private boolean isSameFile(@Nullable BasicFileAttributes now) {
    return now != null && Objects.equals(now.fileKey(), opened.fileKey());
  }

  private boolean hasFirstStamp(BasicFileAttributes now) {
    return now.size() == opened.size() && now.lastModifiedTime().equals(opened.lastModifiedTime());
  }

  /** The attributes of whatever has the file's name now. */
  private @Nullable BasicFileAttributes named() {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException gone) {
      return null;
    }
  }

  private RuntimeException unreadable(IOException failure) {
    requireSameStamp();
    String reason = "the file cannot be read: " + failure.getMessage();
    fault = reason;
    return errors.apply(reason);
  }

  @Override
  public void close() {
    closed = true;
    release.clean();
  }
}
