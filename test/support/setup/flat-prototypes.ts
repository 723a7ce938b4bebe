// The test pool wraps an entrypoint's prototype in one more Proxy each time that it serves a request or starts a
// Durable Object, so every request is slower than the last. One such Proxy does all that the pile of them does.
const wrapped = new WeakSet();

globalThis.Proxy = new Proxy(Proxy, {
  construct(Original, [target, handler]) {
    const byThePool = String(handler.get).includes("getUnknownPrototypeKey");
    if (byThePool && wrapped.has(target)) return target;
    const proxy = new Original(target, handler);
    if (byThePool) wrapped.add(proxy);
    return proxy;
  },
});
