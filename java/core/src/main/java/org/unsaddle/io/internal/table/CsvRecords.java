package org.unsaddle.io.internal.table;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.regex.Pattern;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Text;

/** Records with CSV's quoting, parsed by FastCSV. */
final class CsvRecords extends AbstractBaseCsvCallbackHandler<Cells> implements Records {
  /**
   * FastCSV lets a quote that is never closed swallow the rest of the file. So a last line with
   * just this character is appended: if it turns up inside a cell, that has happened.
   */
  private static final char SENTINEL = '\0';

  private final Source source;
  private final long skippedLines;
  private final Iterator<Cells> records;
  private Cells cells = new Cells();
  private boolean lastQuoted;

  CsvRecords(Source source, String separator) throws IOException {
    this.source = source;
    Text text = source.text();
    skippedLines = text.skippedLines();
    String head = text.head();
    char quote = hasSingleQuotes(source, head, separator) ? '\'' : '"';
    boolean padded =
        head.contains(separator + " " + quote) || head.contains(quote + " " + separator);
    records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .quoteCharacter(quote)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(padded)
            .maxBufferSize(Limits.LINE)
            .build(this, new WithSentinel(text))
            .iterator();
  }

  /** Single quotes count as CSV's only if they are seen to protect a separator. */
  private static boolean hasSingleQuotes(Source source, String head, String separator) {
    if (source.settings().hasFirstDefaults() || head.indexOf('\'') < 0 || head.indexOf('"') >= 0) {
      return false;
    }
    String gap = Pattern.quote(separator);
    return Pattern.compile("(?m)(?:^|" + gap + ") *+'([^'\r\n]*+)' *+(?=$|" + gap + ")")
        .matcher(head)
        .results()
        .anyMatch(cell -> cell.group(1).contains(separator));
  }

  @Override
  public boolean next(Cells into) throws IOException {
    cells = into;
    try {
      if (!records.hasNext()) {
        return false;
      }
      records.next();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    } catch (CsvParseException e) {
      throw explain(e);
    }
    boolean last = cells.endsWith(SENTINEL);
    if (last && lastQuoted) {
      throw source.error(cells.line(), "a quote opens on this line and is never closed");
    }
    return !last;
  }

  @Override
  protected void handleBegin(long startingLine) {
    cells.begin(skippedLines + startingLine);
  }

  @Override
  protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
    lastQuoted = quoted;
    cells.add(buffer, offset, offset + length);
    Records.requireWithinLimits(source, cells);
  }

  @Override
  protected Cells buildRecord() {
    return cells;
  }

  /** FastCSV wraps whatever is thrown while it parses. */
  private RuntimeException explain(CsvParseException wrapper) {
    Throwable cause = wrapper.getCause() == null ? wrapper : wrapper.getCause();
    if (cause instanceof Error error) {
      throw error;
    }
    if (cause instanceof RuntimeException thrown && !(cause instanceof CsvParseException)) {
      return thrown;
    }
    if (String.valueOf(cause.getMessage()).contains("maximum buffer size")) {
      return Lines.tooLong(source, cells.line());
    }
    return source.error(
        cells.line(), "a quoted cell goes on after its closing quote, or a quote is never closed");
  }

  private final class WithSentinel extends Reader {
    private final Reader text;
    private final Reader ending = new StringReader("\n" + SENTINEL);

    WithSentinel(Reader text) {
      this.text = text;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = text.read(into, offset, length);
      for (int at = offset; at < offset + count; at++) {
        if (into[at] == SENTINEL) {
          throw source.error("the text holds zero bytes; the file is damaged");
        }
      }
      return count >= 0 ? count : ending.read(into, offset, length);
    }

    @Override
    public void close() {}
  }
}
