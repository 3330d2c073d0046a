package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Values;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An element of an Ehcache 2 file, whose names and values are spelled as Ehcache 2 takes them. */
record Ehcache2Element(XmlElement xml, Reading reading) {
  private static final Pattern SIZE = Pattern.compile("(?i)([0-9]++)\\h*+([kmg%]?)b?");

  /** Returns what is left of a name when hyphens and capitals make no difference. */
  static String plain(String name) {
    return name.replace("-", "").toLowerCase(Locale.ROOT);
  }

  boolean is(String name) {
    return plain(xml.name).equals(plain(name));
  }

  String origin() {
    return xml.origin;
  }

  String name() {
    return text("name")
        .filter(name -> !name.isEmpty())
        .orElseThrow(() -> Problems.error(xml.origin, "the attribute name is missing"));
  }

  Optional<Ehcache2Element> child(String name) {
    return xml.children.stream()
        .map(child -> new Ehcache2Element(child, reading))
        .filter(child -> child.is(name))
        .findFirst();
  }

  Optional<String> text(String attribute) {
    return xml.attributes.entrySet().stream()
        .filter(entry -> plain(entry.getKey()).equals(plain(attribute)))
        .findFirst()
        .map(entry -> reading.fill(entry.getValue(), xml.origin));
  }

  boolean flag(String attribute) {
    return read(attribute, Values::flag).orElse(false);
  }

  /** Returns the attribute's value as it is spelled here, or else the first choice. */
  String choice(String attribute, String... choices) {
    return read(attribute, text -> Values.oneOf(text, choices)).orElse(choices[0]);
  }

  Optional<Long> number(String attribute) {
    return read(attribute, text -> decode(text, attribute));
  }

  /** Returns a size in bytes, which may be given as a percentage of the whole. 0 is no size. */
  Optional<Long> size(String attribute, long whole) {
    return read(attribute, text -> bytes(text, whole)).filter(bytes -> bytes > 0);
  }

  private <T> Optional<T> read(String attribute, Function<String, T> parser) {
    return text(attribute).map(text -> reading.value(parser, text, xml.origin + " " + attribute));
  }

  private long decode(String text, String attribute) {
    if (!text.matches("(?i)\\+?((0x|#)[0-9a-f]{1,15}|0[0-7]{1,20})")) {
      return Values.count(text.replaceFirst("^\\+", ""));
    }
    long number = Long.decode(text);
    if (text.matches("\\+?0[0-7]+") && number >= 8) {
      reading.warn(
          xml,
          attribute
              + " starts with 0, so it is octal as in Ehcache, and means "
              + number
              + ". Remove the 0");
    }
    return number;
  }

  private static long bytes(String text, long whole) {
    Matcher size = SIZE.matcher(text);
    if (!size.matches()) {
      throw new IllegalArgumentException("is not a size, such as 512k, 64m, 2g or 10%");
    }
    long amount = Values.count(size.group(1));
    if (!size.group(2).equals("%")) {
      return Values.bytes(amount, (size.group(2) + "b").charAt(0));
    } else if (whole == 0 || amount > 100) {
      throw new IllegalArgumentException(
          "is no part of a pool. Give <ehcache> the same attribute, and a cache at most 100%");
    }
    return (long) ((double) whole * (double) amount / 100);
  }
}
