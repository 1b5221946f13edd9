package org.unsaddle.io.internal.reader;

import java.io.IOException;
import java.util.List;
import org.unsaddle.io.Format;
import org.unsaddle.io.internal.Magic;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.array.IdxHeader;
import org.unsaddle.io.internal.array.NpyHeader;
import org.unsaddle.io.internal.libsvm.LibsvmDetector;
import org.unsaddle.io.internal.market.MarketEntries;

/** Tells a file's format from how it begins. */
public final class FormatDetector {
  private record Foreign(int offset, String magic, String description) {}

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              0,
              "PK\3\4",
              "a zip archive; unpack it, or save an .npz as .npy and a spreadsheet as CSV"),
          new Foreign(0, "\u00fd7zXZ\0", "an xz archive; decompress it with xz -d"),
          new Foreign(0, "(\u00b5/\u00fd", "a Zstandard archive; decompress it with zstd -d"),
          new Foreign(257, "ustar", "a tar archive; unpack it"),
          new Foreign(0, "\u00d0\u00cf\u0011\u00e0", "an Excel workbook; save it as CSV"),
          new Foreign(0, "PAR1\u0015", "a Parquet file; save it as CSV or .npy"),
          new Foreign(0, "\u0089HDF", "an HDF5 file; save it as .npy"),
          new Foreign(0, "MATLAB 5.0 MAT", "a MATLAB file; save it as CSV or Matrix Market"),
          new Foreign(
              0, "version https://git-lfs", "a Git LFS pointer; fetch the data with git lfs pull"),
          new Foreign(0, "<!DOCTYPE", "a web page, not data"),
          new Foreign(0, "<!doctype", "a web page, not data"));

  private FormatDetector() {}

  /** The format that was asked for, or else the one that the content shows. Ask only once. */
  public static Format detect(Source source) throws IOException {
    Format asked = source.settings().format;
    if (asked != null) {
      return asked;
    }
    byte[] head = source.peek();
    if (Magic.startsWith(head, NpyHeader.MAGIC)) {
      return Format.NPY;
    }
    if (IdxHeader.matches(head)) {
      return Format.IDX;
    }
    for (Foreign foreign : FOREIGN) {
      if (Magic.holds(head, foreign.offset, foreign.magic)) {
        throw source.error("this is " + foreign.description);
      }
    }
    String text = source.text().head();
    if (MarketEntries.matches(text)) {
      return Format.MTX;
    }
    RowLayout trained = source.settings().layout;
    boolean expected = trained != null && trained.indexBase() != null;
    return LibsvmDetector.matches(text, expected) ? Format.LIBSVM : Format.CSV;
  }
}
