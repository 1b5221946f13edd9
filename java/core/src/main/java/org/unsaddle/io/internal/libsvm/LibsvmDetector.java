package org.unsaddle.io.internal.libsvm;

import java.util.Iterator;
import java.util.regex.Pattern;

/** Tells LIBSVM from a table. It is lenient, so that a faulty file gets LIBSVM's errors. */
public final class LibsvmDetector {
  private static final Pattern ENTRY = Pattern.compile("-?\\d*+:[^:;]*+|[\\w.]++:[-+.\\d][^:;]*+");
  private static final Pattern TIME_OF_DAY = Pattern.compile("[012]?\\d:[0-5]\\d(,.*)?");
  private static final Pattern NOT_A_LABEL =
      Pattern.compile(
          "^\\d++[-/.]\\d++[-/.]\\d|\\d[-/.](\\d\\d?|\\p{Alpha}{3})[-/.]\\d|^[\"']|;|^[^:]*+:.*,|,\\D");
  private static final Pattern BLANKS = Pattern.compile("[\\s\\h]+");
  private static final int SAMPLE_LINES = 50;
  private static final int SAMPLE_WORDS = 6;

  private LibsvmDetector() {}

  /**
   * Whether text looks like LIBSVM.
   *
   * @param expected whether lines that hold only a label are enough
   */
  public static boolean matches(String head, boolean expected) {
    int agreeing = 0;
    int opposing = 0;
    Iterator<String> lines = head.lines().iterator();
    while (lines.hasNext() && agreeing + opposing < SAMPLE_LINES) {
      String line = lines.next().split("#", 2)[0].strip();
      String[] words = BLANKS.split(line, SAMPLE_WORDS + 1);
      boolean table = NOT_A_LABEL.matcher(words[0]).find();
      if (!table && hasEntries(words)) {
        agreeing++;
      } else if (table || words.length > 1 || line.indexOf(',') >= 0) {
        opposing++;
      }
    }
    return agreeing >= opposing && (agreeing > 0 || expected);
  }

  /** Whether half the words are entries, or the first after the label can be nothing else. */
  private static boolean hasEntries(String[] words) {
    int count = Math.min(words.length, SAMPLE_WORDS);
    int entries = 0;
    for (int k = 0; k < count; k++) {
      boolean entry = ENTRY.matcher(words[k]).matches();
      if (entry && k == 1 && !TIME_OF_DAY.matcher(words[k]).matches()) {
        return true;
      }
      entries += entry ? 1 : 0;
    }
    return 2 * entries >= count;
  }
}
