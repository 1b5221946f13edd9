package org.unsaddle.io.internal.table;

import java.io.IOException;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** A text, split into records of cells. */
interface Records {
  /** Reads the next record, which may be blank; false at the end. */
  boolean next(Cells into) throws IOException;

  /** The same records, less any single quotes around their cells. */
  static Records unquoted(Records records) {
    return into -> {
      boolean found = records.next(into);
      if (found) {
        into.removeSingleQuotes();
      }
      return found;
    };
  }

  static void requireWithinLimits(Source source, Cells cells) {
    if (cells.count() > Limits.CELLS) {
      throw source.error(
          cells.line(), "the line has more than the limit of " + Words.count(Limits.CELLS, "cell"));
    }
    if (cells.length() > Limits.LINE) {
      throw Lines.tooLong(source, cells.line());
    }
  }
}
