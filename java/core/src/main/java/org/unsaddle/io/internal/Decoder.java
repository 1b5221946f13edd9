package org.unsaddle.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text. Unmarked text is UTF-8; bytes that cannot be are Windows-1252. */
final class Decoder extends Reader {
  private static final int BUFFER = 1 << 16;

  private final Diagnostics diagnostics;
  private final InputStream in;
  private final CharsetDecoder decoder;
  private final boolean guessed;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private @Nullable String legacy;
  private boolean ended;

  Decoder(Diagnostics diagnostics, InputStream in, byte[] head, @Nullable Charset asked) {
    this.diagnostics = diagnostics;
    this.in = in;
    Charset marked = marked(head);
    // The name UTF-16 leaves the byte order open.
    boolean open = asked == null || (marked != null && marked.name().startsWith(asked.name()));
    Charset known = open ? marked : asked;
    guessed = known == null;
    decoder = (known == null ? StandardCharsets.UTF_8 : known).newDecoder();
  }

  /** The wide encoding that a byte-order mark or a pattern of zero bytes shows. */
  private static @Nullable Charset marked(byte[] head) {
    if (Magic.startsWith(head, "\u00ff\u00fe\0\0")) {
      return Charset.forName("UTF-32LE");
    }
    if (Magic.startsWith(head, "\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32BE");
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    boolean wide = 8 * Math.abs(zeros[0] - zeros[1]) > head.length;
    if (Magic.startsWith(head, "\u00ff\u00fe")) {
      return StandardCharsets.UTF_16LE;
    }
    if (Magic.startsWith(head, "\u00fe\u00ff") || (wide && zeros[0] > zeros[1])) {
      return StandardCharsets.UTF_16BE;
    }
    return wide ? StandardCharsets.UTF_16LE : null;
  }

  /** Whether some bytes so far were taken for Windows-1252. */
  boolean fellBack() {
    return legacy != null;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private void decode() throws IOException {
    bytes.compact();
    int wanted = bytes.remaining();
    int count = ended ? 0 : in.readNBytes(bytes.array(), bytes.position(), wanted);
    ended |= count < wanted;
    bytes.position(bytes.position() + count).flip();
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, ended);
    while (result.isError() && chars.hasRemaining()) {
      chars.put(legacyCharacter(bytes.get()));
      result = decoder.decode(bytes, chars, ended);
    }
    chars.flip();
  }

  private char legacyCharacter(byte code) {
    if (!guessed) {
      throw diagnostics.error(
          0,
          "the text is not valid "
              + decoder.charset()
              + ": it is cut off, or in another encoding, which --encoding can name");
    }
    if (legacy == null) {
      byte[] all = new byte[256];
      for (int i = 0; i < all.length; i++) {
        all[i] = (byte) i;
      }
      legacy = new String(all, Charset.forName("windows-1252"));
    }
    return legacy.charAt(code & 0xFF);
  }

  @Override
  public void close() {}
}
