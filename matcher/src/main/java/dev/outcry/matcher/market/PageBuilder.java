package dev.outcry.matcher.market;

import com.google.protobuf.MessageLite;
import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.PageMark;
import dev.outcry.log.v1.PageQuery;
import java.util.ArrayList;
import java.util.List;

/** One page of a listing, bounded in items and in bytes. */
final class PageBuilder<T extends MessageLite> {
  private static final int MAX_ITEMS = 1_000;
  private static final int MAX_BYTES = 180_000;

  private final int capacity;
  private final List<T> items = new ArrayList<>();
  private PageMark last = PageMark.getDefaultInstance();
  private int bytes;
  private boolean overflowed;

  PageBuilder(PageQuery query) {
    int size = query.getSize();
    capacity = size > 0 && size < MAX_ITEMS ? size : MAX_ITEMS;
  }

  /** Adds an item, or returns false because the page is full and the item belongs to the next. */
  boolean offer(T item, PageMark.Builder mark) {
    overflowed = items.size() == capacity || bytes >= MAX_BYTES;
    if (!overflowed) {
      items.add(item);
      bytes += item.getSerializedSize();
      last = mark.build();
    }
    return !overflowed;
  }

  boolean hasOverflowed() {
    return overflowed;
  }

  List<T> items() {
    return items;
  }

  /** Returns the next page's token, which is empty if no item was turned away. */
  String nextToken() {
    return overflowed ? PageTokens.of(last) : "";
  }
}
