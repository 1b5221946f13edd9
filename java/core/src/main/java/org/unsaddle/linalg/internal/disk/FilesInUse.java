package org.unsaddle.linalg.internal.disk;

import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/** The files whose rows one solve reads in place. */
public final class FilesInUse {
  private final Set<OpenFile> files = new CopyOnWriteArraySet<>();
  private volatile int runLength = 1;

  /** None so far. */
  public FilesInUse() {}

  /** Adds a file of which {@code run} neighbouring rows cost about as much to read as one. */
  public synchronized void add(OpenFile file, int run) {
    files.add(file);
    runLength = Math.max(runLength, run);
  }

  /** Returns how many neighbouring rows a sample should use; 1 unless they come from a disk. */
  public int runLength() {
    return runLength;
  }

  /** Throws if a file is known to have changed, or shows it at a glance. */
  public void requireSameStamps() {
    for (OpenFile file : files) {
      file.requireSameStamp();
    }
  }

  /** Throws unless each file still holds what it held when it was opened. It costs a pass. */
  public void requireSameContent(int threads) {
    for (OpenFile file : files) {
      file.requireSameContent(threads);
    }
  }
}
