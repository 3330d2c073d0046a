package dev.recency.jcache.settings;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file's text, and the one way in which files are opened: never over a network, and never past
 * the size limit.
 *
 * @param name the file's URL, which also stands for it in messages
 */
public record SettingsFile(String name, String text) {
  public static final int MAX_BYTES = 4 << 20;

  private static final Pattern SUFFIX = Pattern.compile("(?i)\\.(properties|xml|conf|json)$");
  private static final Pattern LOCAL = Pattern.compile("(?i)(file|jar|vfs|classpath):");

  /** A network scheme, or a host where none belongs, which the JDK would reach by FTP. */
  private static final Pattern REMOTE =
      Pattern.compile("(?i)(jar:)*+((https?|s?ftp|ftps|smb|ldaps?):|file://(?!/|localhost/))");

  /** Opens the file that a manager's URI stands for, if it does not just name the manager. */
  public static Optional<SettingsFile> of(URI uri, ClassLoader loader) {
    String location = uri.toString();
    refuseRemote(location);
    boolean isLocalUrl = LOCAL.matcher(location).lookingAt();
    // A scheme of one letter is a Windows drive.
    boolean isPath = uri.getScheme() == null || uri.getScheme().length() == 1;
    boolean hasSuffix = SUFFIX.matcher(location).find();
    if (hasSuffix && (isLocalUrl || isPath)) {
      return Optional.of(
          find(uri, loader)
              .orElseThrow(
                  () -> Problems.error(location, "there is no such file. Check the path")));
    }
    if (hasSuffix || isLocalUrl) {
      Problems.warn(
          location,
          "this URI only names a manager, and no file is read. A settings file is a path or a"
              + " file:, jar:, vfs: or classpath: URL that ends in .properties, .xml, .conf or .json");
    }
    return Optional.empty();
  }

  private static Optional<SettingsFile> find(URI uri, ClassLoader loader) {
    String path = uri.getSchemeSpecificPart();
    if (uri.getScheme() == null) {
      return path.startsWith("/")
          ? onDisk(path).or(() -> onClassPath(path, loader))
          : onClassPath(path, loader).or(() -> onDisk(path));
    }
    if (uri.getScheme().length() == 1) {
      return onDisk(uri.getScheme() + ":" + path);
    }
    return uri.getScheme().equalsIgnoreCase("classpath")
        ? onClassPath(path, loader)
        : atUrl(uri.toString());
  }

  public static Optional<SettingsFile> onClassPath(String path, ClassLoader loader) {
    return Optional.ofNullable(loader.getResource(resourceName(path))).flatMap(SettingsFile::open);
  }

  /** Returns every resource of one name, the one that hides the others first. */
  public static List<SettingsFile> allOnClassPath(String path, ClassLoader loader) {
    try {
      List<SettingsFile> files = new ArrayList<>();
      for (URL url : Collections.list(loader.getResources(resourceName(path)))) {
        open(url).ifPresent(files::add);
      }
      return files;
    } catch (IOException e) {
      throw Problems.error(path, "cannot be read from the class path: " + e, e);
    }
  }

  private static String resourceName(String path) {
    return path.replaceFirst("^/+", "");
  }

  public static Optional<SettingsFile> onDisk(String path) {
    try {
      Path file = Path.of(path);
      return Files.exists(file) ? atUrl(file.toUri().toString()) : Optional.empty();
    } catch (InvalidPathException e) {
      throw Problems.error(path, "this is not a valid path: " + e.getReason(), e);
    }
  }

  public static Optional<SettingsFile> atUrl(String location) {
    refuseRemote(location);
    if (!LOCAL.matcher(location).lookingAt()) {
      throw Problems.error(location, "only file:, jar: and vfs: URLs are read");
    }
    try {
      return open(new URI(location.replace(" ", "%20")).toURL());
    } catch (URISyntaxException | IOException e) {
      throw Problems.error(location, "cannot be opened: " + e.getMessage(), e);
    }
  }

  private static void refuseRemote(String location) {
    if (REMOTE.matcher(location).lookingAt()) {
      throw Problems.error(
          location,
          "settings are never fetched over a network. Put the file on the disk or the class path");
    }
  }

  private static Optional<SettingsFile> open(URL url) {
    String name = url.toString();
    byte[] bytes;
    try {
      URLConnection connection = url.openConnection();
      // A cached connection would hold its jar open for good.
      connection.setUseCaches(false);
      try (InputStream in = connection.getInputStream()) {
        bytes = in.readNBytes(MAX_BYTES + 1);
      }
    } catch (IOException | IllegalArgumentException e) {
      boolean notFound = e instanceof FileNotFoundException || e instanceof NoSuchFileException;
      if (notFound && localPath(url).filter(Files::exists).isEmpty()) {
        return Optional.empty();
      }
      throw Problems.error(name, "cannot be read: " + e.getMessage(), e);
    }
    // The JDK opens a directory as a list of its files.
    if (localPath(url).filter(Files::isDirectory).isPresent()) {
      throw Problems.error(name, "this is a directory. Name the settings file itself");
    }
    if (bytes.length > MAX_BYTES) {
      throw Problems.error(
          name, "the file is larger than the limit of 4 MiB. Check that it is the one you meant");
    }
    return Optional.of(new SettingsFile(name, Text.decode(bytes, name)));
  }

  private static Optional<Path> localPath(URL url) {
    try {
      return url.getProtocol().equals("file")
          ? Optional.of(Path.of(url.toURI()))
          : Optional.empty();
    } catch (URISyntaxException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Opens a file by a path relative to this one. */
  public Optional<SettingsFile> sibling(String path) {
    return LOCAL.matcher(name).lookingAt()
        ? atUrl(name.substring(0, name.lastIndexOf('/') + 1) + path)
        : Optional.empty();
  }

  /** Returns {@code properties}, {@code xml}, {@code conf}, {@code json} or nothing. */
  public String suffix() {
    Matcher suffix = SUFFIX.matcher(name);
    return suffix.find() ? suffix.group(1).toLowerCase(Locale.ROOT) : "";
  }

  public String at(int line) {
    return name + " line " + line;
  }
}
