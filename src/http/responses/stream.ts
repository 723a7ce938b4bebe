import { logError } from "../../log";

/** A reply that is made as the client reads it. If making it fails, the connection breaks, so it never looks whole. */
export function streamed(chunks: AsyncGenerator<string>, headers: Record<string, string>): Response {
  const encoder = new TextEncoder();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(encoder.encode(value));
      } catch (error) {
        logError("stream.failed", error, {});
        controller.error(new Error("The reply could not be finished"));
      }
    },
  });
  return new Response(body, { headers });
}
