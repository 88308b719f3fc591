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

/**
 * What a new connection sends to continue a stream: its id, the accounts that it follows, and a
 * cursor into each partition's events.
 *
 * <p>The cursors advance only together with the response that carries them, so a gateway that
 * continues from them neither skips nor repeats a report. An account is recorded when its first
 * request is sent, not answered: otherwise a break in between would lose that request's reports.
 */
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

  /** Records an account that a request names, by the same rule as the gateway follows it. */
  void follow(String account) {
    if (!options.getAllAccounts()
        && accounts.size() < MAX_ACCOUNTS
        && !accounts.contains(account)
        && Names.isAccount(account)) {
      accounts.add(account);
    }
  }

  /** Removes an account that the API key may not use, so that it does not use up the limit. */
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
