package org.unsaddle.io.internal.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.unsaddle.io.internal.Magic;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** Parses the header of a NumPy file, of version 1, 2 or 3. */
public final class NpyHeader {
  /** How every such file begins. */
  public static final String MAGIC = "\u0093NUMPY";

  private static final int MAX_LENGTH = 1 << 16;
  private static final int MAX_AXES = 64;
  private static final Pattern TYPE =
      Pattern.compile("([<>|=]?)(f[248]|[iu][1248]|b1|[US][1-9]\\d{0,3})");

  private NpyHeader() {}

  static ArrayHeader read(Source source) throws IOException {
    if (!Magic.startsWith(source.peek(), MAGIC)) {
      throw source.error("this is not a .npy file: it does not begin with NumPy's magic string");
    }
    int version = ArrayHeader.take(source, MAGIC.length() + 2).get(MAGIC.length());
    if (version < 1 || version > 3) {
      throw source.error("the .npy header has version " + version + "; 1 to 3 are supported");
    }
    ByteBuffer size = ArrayHeader.take(source, version == 1 ? 2 : 4).order(ByteOrder.LITTLE_ENDIAN);
    long length = version == 1 ? size.getChar() : Integer.toUnsignedLong(size.getInt());
    if (length > MAX_LENGTH) {
      throw source.error(
          "the .npy header claims "
              + Words.bytes(length)
              + ", and the limit is "
              + Words.bytes(MAX_LENGTH));
    }
    String header =
        new String(ArrayHeader.take(source, (int) length).array(), StandardCharsets.ISO_8859_1);
    return new ArrayHeader(
        type(source, field(source, header, "descr", "(\\[|['\"][^'\"]*)")),
        shape(source, field(source, header, "shape", "\\(([^)]*+)\\)")),
        field(source, header, "fortran_order", "(True|False)").equals("True"),
        1);
  }

  private static String field(Source source, String header, String key, String value) {
    Matcher matcher = Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value).matcher(header);
    if (!matcher.find()) {
      throw source.error("the .npy header is damaged: it has no valid '" + key + "'");
    }
    return matcher.group(1);
  }

  private static ItemType type(Source source, String quoted) {
    String code = quoted.substring(1);
    Matcher matcher = TYPE.matcher(code);
    if (!matcher.matches()) {
      String content =
          quoted.equals("[")
              ? "structured records"
              : code.matches(".?O.*")
                  ? "pickled Python objects, which are never loaded"
                  : code.matches(".?c.*")
                      ? "complex numbers"
                      : "items of type " + Words.quote(code);
      throw source.error(
          "the array holds " + content + "; save it as float64, float32 or integers");
    }
    char kind = matcher.group(2).charAt(0);
    int size = Integer.parseInt(matcher.group(2).substring(1)) * (kind == 'U' ? 4 : 1);
    boolean big = matcher.group(1).equals(">");
    return new ItemType(kind, size, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  private static List<Long> shape(Source source, String tuple) {
    List<Long> shape = new ArrayList<>();
    for (String axis : tuple.isBlank() ? new String[0] : tuple.strip().split(",")) {
      // Python 2 wrote an L after each size.
      if (!axis.strip().matches("\\d{1,18}L?") || shape.size() == MAX_AXES) {
        throw source.error("the .npy header is damaged: its shape is " + Words.quote(tuple));
      }
      shape.add(Long.parseLong(axis.strip().replace("L", "")));
    }
    return shape;
  }
}
