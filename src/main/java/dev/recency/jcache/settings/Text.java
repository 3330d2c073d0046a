package dev.recency.jcache.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a file, however an editor saved it, into text. All three formats come through here. */
public final class Text {
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final char DOS_END_OF_FILE = '\u001A';
  private static final Charset WINDOWS_LATIN_1 = Charset.forName("windows-1252");

  /** Widest first, since a wide character starts with what a narrower reading also accepts. */
  private static final List<Charset> WIDE =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*+<\\?xml[^>]{1,100}?encoding\\s*=\\s*[\"']([^\"']++)[\"']");

  private Text() {}

  /** Returns the text with no byte-order marks, and with lines that end in a line feed. */
  static String decode(byte[] bytes, String origin) {
    Charset charset = wideCharset(bytes);
    String raw = new String(bytes, ISO_8859_1);
    if (charset == null) {
      charset = declaredCharset(raw, origin);
    }
    String text = charset == null ? decodeLines(raw) : decodeStrictly(bytes, charset, origin);
    if (text.indexOf('\0') >= 0) {
      throw Problems.error(origin, "this is not a text file. Save it as plain text, in UTF-8");
    }
    return text.replace(String.valueOf(BYTE_ORDER_MARK), "")
        .replace(String.valueOf(DOS_END_OF_FILE), "")
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  /** Like {@link String#strip}, with the no-break and zero-width spaces that pasting brings. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || Character.getType(c) == Character.FORMAT;
  }

  /** Every format starts with ASCII, so its first character gives UTF-16 away with no mark. */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    for (Charset charset : WIDE) {
      // A UTF-32 decoder swallows the mark, so look at two characters.
      String head = new String(bytes, 0, Math.min(bytes.length, 8), charset);
      char first = head.isEmpty() ? '\0' : head.charAt(0);
      if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80)) {
        return charset;
      }
    }
    return null;
  }

  /** A declared Unicode encoding is passed over: editors change the bytes and leave the claim. */
  private static @Nullable Charset declaredCharset(String raw, String origin) {
    Matcher declaration = XML_ENCODING.matcher(raw);
    if (!declaration.lookingAt()) {
      return null;
    }
    try {
      Charset charset = Charset.forName(declaration.group(1));
      return charset.name().startsWith("UTF-") ? null : charset;
    } catch (IllegalArgumentException e) {
      throw Problems.error(
          origin,
          "the encoding " + Problems.quote(declaration.group(1)) + " is unknown. Use UTF-8",
          e);
    }
  }

  private static String decodeStrictly(byte[] bytes, Charset charset, String origin) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw Problems.error(origin, "this is not valid " + charset + " text. Save it as UTF-8", e);
    }
  }

  /** Line by line, so that one Latin-1 comment does not garble the UTF-8 names around it. */
  private static String decodeLines(String raw) {
    var text = new StringBuilder(raw.length());
    raw.lines().forEach(line -> text.append(decodeLine(line)).append('\n'));
    return text.substring(0, Math.max(0, text.length() - 1));
  }

  private static String decodeLine(String raw) {
    byte[] bytes = raw.getBytes(ISO_8859_1);
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, WINDOWS_LATIN_1);
    }
  }
}
