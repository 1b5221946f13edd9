package org.unsaddle.store.internal;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * Files that replace their namesakes only once all are on the disk. Closing without a commit leaves
 * the folder as it was.
 */
public final class Staging implements AutoCloseable {
  /** The bytes of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes them, and leaves the stream open. */
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path folder;
  private final List<String> names = new ArrayList<>();

  Staging(Path folder) {
    this.folder = folder;
  }

  /** Stages a text file, in UTF-8. */
  public void add(String name, String text) throws IOException {
    add(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Stages a file. */
  public void add(String name, Content content) throws IOException {
    // A killed run may have left this file. The folder's lock keeps live runs apart.
    Files.deleteIfExists(partial(name));
    names.add(name);
    // Unlike a channel, a stream still writes on a thread that was interrupted to cancel the run.
    try (FileOutputStream file = new FileOutputStream(partial(name).toFile())) {
      OutputStream out = new BufferedOutputStream(file, 1 << 16);
      content.writeTo(out);
      out.flush();
      file.getFD().sync();
    } catch (IOException failure) {
      throw unwritable(name, failure);
    }
  }

  /** The names of the files staged so far. */
  public List<String> names() {
    return List.copyOf(names);
  }

  /** Puts the files in place, in the order in which they were staged. */
  public void commit() throws IOException {
    for (String name : names) {
      try {
        Files.move(partial(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException failure) {
        throw unwritable(name, failure);
      }
    }
    names.clear();
    syncFolder();
  }

  @Override
  public void close() throws IOException {
    for (String name : names) {
      Files.deleteIfExists(partial(name));
    }
  }

  private void syncFolder() {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // Not every system can sync a folder. The old files or the new are whole either way.
    }
  }

  private Path partial(String name) {
    return folder.resolve("." + name + ".part");
  }

  private IOException unwritable(String name, IOException failure) {
    return new IOException(
        "cannot write " + folder.resolve(name) + ": " + Faults.reason(failure), failure);
  }
}
