package dev.outcry.client.session;

import com.google.protobuf.ByteString;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.wire.Names;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** All that a new connection must say to carry on where the last one stopped. */
final class ResumePoint {
  private static final int MAX_ACCOUNTS = 10_000;

  private final StreamOptions options;
  private final Set<String> accounts;
  private final Map<Integer, Cursor> cursors = new TreeMap<>();
  private ByteString streamId = ByteString.EMPTY;

  ResumePoint(StreamOptions options) {
    this.options = options;
    this.accounts = new LinkedHashSet<>(options.getAccountsList());
    options.getCursorsList().forEach(cursor -> cursors.put(cursor.getPartition(), cursor));
  }

  /** Notes an account that a request names, if the gateway will follow it too. */
  void follow(String account) {
    if (!options.getAllAccounts()
        && accounts.size() < MAX_ACCOUNTS
        && !accounts.contains(account)
        && Names.isAccount(account)) {
      accounts.add(account);
    }
  }

  /** Forgets an account that the stream's key may not use, so that it takes up no place. */
  void unfollow(String account) {
    accounts.remove(account);
  }

  void advance(StreamOrdersResponse response) {
    if (!response.getStreamId().isEmpty()) {
      streamId = response.getStreamId();
    }
    for (Cursor cursor : response.getCursorsList()) {
      cursors.put(cursor.getPartition(), cursor);
    }
  }

  StreamOptions options() {
    return options.toBuilder()
        .setResumable(true)
        .setStreamId(streamId)
        .clearAccounts()
        .addAllAccounts(accounts)
        .clearCursors()
        .addAllCursors(cursors.values())
        .build();
  }
}
