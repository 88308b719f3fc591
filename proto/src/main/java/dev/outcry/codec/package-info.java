/**
 * All of Outcry's hand-written protobuf, for internal use. Every order passes through a few
 * messages that cost more to build and parse with the generated classes than the order costs to
 * match. These codecs read and write the same bytes without building those messages.
 *
 * <p>No other package may know of tags or wire types. A codec belongs here only if its row in
 * {@code tools/bench/run codecs} shows a clear gain, and a test shows that it agrees with the
 * generated code. For everything else, use the generated code.
 */
@NullMarked
package dev.outcry.codec;

import org.jspecify.annotations.NullMarked;
