package example.depot;

/** Not serializable: the application relies on Ehcache keeping declared caches by reference. */
record Route(String destination) {}
