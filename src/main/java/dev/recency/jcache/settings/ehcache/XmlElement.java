package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Budget;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.SettingsFile;
import dev.recency.jcache.settings.Text;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/** An XML element that knows its line, which a DOM's does not. Names are in lower case. */
final class XmlElement {
  /** Blank lines above the declaration are an error in XML, and it has served its purpose. */
  private static final Pattern DECLARATION = Pattern.compile("^(\\s*+)<\\?xml(\\s[^>]*)\\?>");

  final String namespace;
  final String name;
  final String origin;

  /** Those with no namespace, which leaves out {@code xsi:schemaLocation}. */
  final Map<String, String> attributes = new HashMap<>();

  final List<XmlElement> children = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  private XmlElement(String namespace, String name, String origin) {
    this.namespace = namespace;
    this.name = name;
    this.origin = origin;
  }

  /** Returns the root. Nothing outside the file is opened: no DTD, entity or schema. */
  static XmlElement parse(SettingsFile file) {
    var builder = new Builder(file);
    String text = DECLARATION.matcher(file.text()).replaceFirst("$1<?declared$2?>");
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
      factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
      SAXParser parser = factory.newSAXParser();
      parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      parser.setProperty("jdk.xml.totalEntitySizeLimit", String.valueOf(SettingsFile.MAX_BYTES));
      parser.setProperty("http://xml.org/sax/properties/declaration-handler", builder);
      parser.parse(new InputSource(new StringReader(text)), builder);
    } catch (SAXParseException e) {
      throw Problems.error(
          file.at(e.getLineNumber()), "not valid XML: " + Problems.abridge("" + e.getMessage()), e);
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw Problems.error(file.name(), "cannot be read as XML: " + e.getMessage(), e);
    }
    return builder.open.getLast().children.get(0);
  }

  String text() {
    return Text.trim(text.toString());
  }

  Optional<String> attribute(String attributeName) {
    return Optional.ofNullable(attributes.get(attributeName));
  }

  String requiredAttribute(String attributeName) {
    return attribute(attributeName)
        .orElseThrow(
            () -> Problems.error(origin, "the attribute " + attributeName + " is missing"));
  }

  List<XmlElement> children(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).toList();
  }

  /** Returns the child of a name that may appear once. */
  Optional<XmlElement> child(String childName) {
    List<XmlElement> found = children(childName);
    if (found.size() > 1) {
      throw Problems.error(
          found.get(1).origin,
          "given twice; the other is at " + found.get(0).origin + ". Remove one");
    }
    return found.stream().findFirst();
  }

  private static final class Builder extends DefaultHandler2 {
    /** What an element takes here, and in the model if it is a cache. */
    private static final int BYTES_PER_ELEMENT = 1_500;

    private static final int BYTES_PER_ATTRIBUTE = 300;

    private final SettingsFile file;
    private final Budget budget;
    private final Deque<XmlElement> open = new ArrayDeque<>(List.of(new XmlElement("", "", "")));
    private @Nullable Locator locator;

    Builder(SettingsFile file) {
      this.file = file;
      this.budget = new Budget(file.name());
    }

    @Override
    public void setDocumentLocator(Locator locator) {
      this.locator = locator;
    }

    @Override
    public void startElement(String namespace, String name, String written, Attributes attributes) {
      budget.spend(BYTES_PER_ELEMENT + BYTES_PER_ATTRIBUTE * attributes.getLength());
      var element =
          new XmlElement(namespace, lower(name), here() + ", <" + Problems.abridge(written) + ">");
      for (int i = 0; i < attributes.getLength(); i++) {
        if (attributes.getURI(i).isEmpty()) {
          String attribute = lower(attributes.getLocalName(i));
          if (element.attributes.put(attribute, Text.trim(attributes.getValue(i))) != null) {
            throw Problems.error(element.origin, attribute + " is given twice. Remove one");
          }
        }
      }
      open.element().children.add(element);
      open.push(element);
    }

    @Override
    public void endElement(String namespace, String name, String written) {
      open.pop();
    }

    @Override
    public void characters(char[] characters, int start, int length) {
      open.element().text.append(characters, start, length);
    }

    @Override
    public void externalEntityDecl(String name, String publicId, String systemId) {
      skippedEntity(name);
    }

    @Override
    public void skippedEntity(String name) {
      throw Problems.error(
          here(),
          "the entity " + name + " is external, and those are never read. Write its text in place");
    }

    private String here() {
      return locator == null ? file.name() : file.at(locator.getLineNumber());
    }

    private static String lower(String name) {
      return name.toLowerCase(Locale.ROOT);
    }
  }
}
