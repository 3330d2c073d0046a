package example.shop;

import java.io.Serializable;
import java.util.List;

/** The tags are mutable, so that a missing copy would show. */
record Book(int id, String title, List<String> tags) implements Serializable {}
