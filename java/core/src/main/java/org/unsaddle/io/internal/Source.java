package org.unsaddle.io.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.InputException;
import org.unsaddle.linalg.internal.disk.OpenFile;

/** An open file or pipe, decompressed, that is read once from start to end. */
public final class Source {
  /** Reads something from a source. */
  @FunctionalInterface
  public interface Parser<T> {
    /** Reads the source. */
    T parse(Source source) throws IOException;
  }

  static final String HEAP_ADVICE = "; the JVM's -Xmx option sets its size";

  private static final int PEEK = 512;
  private static final int MAX_LAYERS = 3;
  private static final int PROGRESS_BITS = 22;

  private final Diagnostics diagnostics;
  private final ReadSettings settings;
  private final long fileSize;
  private PushbackInputStream stream;
  private @Nullable Text text;
  private @Nullable RegularFile regular;
  private boolean compressed;
  private long consumed;

  private record RegularFile(Path path, BasicFileAttributes opened) {}

  private Source(String name, InputStream file, long fileSize, ReadSettings settings) {
    diagnostics = new Diagnostics(name, settings.warnings);
    this.settings = settings;
    this.fileSize = fileSize;
    this.stream = new PushbackInputStream(new Counted(file), PEEK);
  }

  /** Opens a file and parses it; every failure becomes an {@link InputException}. */
  public static <T> T read(Path file, ReadSettings settings, Parser<T> parser) {
    String name = file.toString();
    if (name.equals("-")) {
      return read("standard input", System.in, -1, settings, parser);
    }
    if (Files.isDirectory(file)) {
      throw new InputException(name, 0, "this is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      BasicFileAttributes opened =
          Files.isRegularFile(file) ? Files.readAttributes(file, BasicFileAttributes.class) : null;
      if (opened == null || opened.size() == 0) {
        return read(name, in, -1, settings, parser);
      }
      Source source = new Source(name, in, opened.size(), settings);
      if (file.getFileSystem() == FileSystems.getDefault()) {
        source.regular = new RegularFile(file, opened);
      }
      return source.parse(name, parser);
    } catch (NoSuchFileException e) {
      throw new InputException(name, 0, "there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new InputException(name, 0, "permission to read the file is denied", e);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Parses a file's content that is already in memory. */
  public static <T> T read(String name, byte[] content, ReadSettings settings, Parser<T> parser) {
    return read(name, new ByteArrayInputStream(content), content.length, settings, parser);
  }

  /** Parses a stream, which stays open. Its size is -1 if unknown. */
  public static <T> T read(
      String name, InputStream in, long size, ReadSettings settings, Parser<T> parser) {
    return new Source(name, in, size, settings).parse(name, parser);
  }

  private <T> T parse(String name, Parser<T> parser) {
    try {
      try {
        unpack();
        return parser.parse(this);
      } finally {
        stream.close();
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    } catch (OutOfMemoryError e) {
      throw new InputException(name, 0, exhausted(e), e);
    }
  }

  private static InputException unreadable(String name, IOException e) {
    return new InputException(name, 0, "the file cannot be read: " + e.getMessage(), e);
  }

  private static String exhausted(OutOfMemoryError error) {
    return "memory ran out while reading it ("
        + error.getMessage()
        + "); the Java heap holds "
        + Words.bytes(Runtime.getRuntime().maxMemory())
        + HEAP_ADVICE;
  }

  private void unpack() throws IOException {
    for (int layer = 0; layer < MAX_LAYERS && Archive.isSupported(peek()); layer++) {
      stream =
          new PushbackInputStream(
              new Archive(diagnostics, stream, peek(), this::requireModestExpansion), PEEK);
      compressed = true;
    }
    if (peek().length == 0) {
      throw error("the file is empty");
    }
  }

  /** The options that the file is read with. */
  public ReadSettings settings() {
    return settings;
  }

  /** The content. */
  public InputStream stream() {
    return stream;
  }

  /** The next few hundred bytes, which stay unread. */
  public byte[] peek() throws IOException {
    byte[] head = stream.readNBytes(PEEK);
    stream.unread(head);
    return head;
  }

  /**
   * The unread rest of the file, to be used in place. It is null unless the file is a plain one, of
   * which just so many bytes remain, starting at a multiple of {@code alignment}.
   */
  public @Nullable OpenFile rest(long bytes, int alignment) throws IOException {
    if (regular == null || compressed) {
      return null;
    }
    long position = consumed - stream.available();
    return position + bytes == fileSize && position % alignment == 0
        ? new OpenFile(regular.path(), regular.opened(), position, errors())
        : null;
  }

  /** Makes faults of the whole file, also once the reading is over. */
  public Function<String, RuntimeException> errors() {
    Diagnostics named = diagnostics;
    return reason -> named.error(0, reason);
  }

  /** The content as text. */
  public Text text() throws IOException {
    if (text == null) {
      text =
          new Text(
              diagnostics,
              new Decoder(diagnostics, stream, peek(), settings.encoding),
              settings.skipLines);
    }
    return text;
  }

  /** Refuses a header's claim that so many bytes follow, if the file is too small for that. */
  public void requireContent(double bytes, String claim) {
    double most = compressed ? allowedSize(fileSize) : fileSize;
    if (fileSize >= 0 && bytes > most) {
      throw error(
          "the header claims "
              + claim
              + ", which takes at least "
              + Words.bytes(bytes)
              + ", but the "
              + (compressed ? "compressed " : "")
              + "file has only "
              + Words.bytes(fileSize)
              + "; it is cut off or damaged");
    }
  }

  /** Refuses another row after the last one allowed. */
  public void requireRoomForRow(int rowsSoFar) {
    if (rowsSoFar >= Limits.ROWS) {
      throw error("it has more than the limit of " + Words.count(Limits.ROWS, "row"));
    }
  }

  private void requireModestExpansion(String kind, long produced) {
    if (produced > allowedSize(consumed)) {
      throw error(
          "the "
              + kind
              + " archive expands past the limit of "
              + expansionLimit()
              + " times its size: "
              + Words.bytes(consumed)
              + " gave "
              + Words.bytes(produced)
              + "; if that is right, decompress it first");
    }
  }

  /** The most that so many compressed bytes may expand to. */
  private long allowedSize(long packedSize) {
    return Math.max(Limits.EXPANSION_ALLOWANCE, expansionLimit() * packedSize);
  }

  private int expansionLimit() {
    return text == null ? Limits.ARRAY_EXPANSION : Limits.TEXT_EXPANSION;
  }

  /** How much of the file has been read; 1 if its size is unknown. */
  double fraction() {
    return fileSize < 0 ? 1 : Math.min(1, (double) consumed / fileSize);
  }

  /** A fault of the whole file. */
  public InputException error(String reason) {
    return error(0, reason);
  }

  /** A fault on one line. */
  public InputException error(long line, String reason) {
    return diagnostics.error(line, reason);
  }

  /** The fault of an array's value, whose row and column count from 0. */
  public InputException notFinite(long row, int column, int columns, double value) {
    return error(
        "the value in row "
            + (row + 1)
            + (columns > 1 ? ", column " + (column + 1) : "")
            + " is "
            + value
            + "; every value must be finite");
  }

  /** Tells the user of something that does not stop the reading. */
  public void warn(String warning) {
    diagnostics.warn(warning);
  }

  /** Counts what is read. It leaves the file open, and never asks a pipe what is available. */
  private final class Counted extends BlockStream {
    private final InputStream file;

    Counted(InputStream file) {
      this.file = file;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = file.read(into, offset, length);
      long before = consumed;
      consumed += Math.max(0, count);
      if (fileSize > 0 && before >> PROGRESS_BITS != consumed >> PROGRESS_BITS) {
        settings.progress.accept(fraction());
      }
      return count;
    }
  }
}
