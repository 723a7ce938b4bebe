/** A rule in wrangler.toml uploads these beside the Worker, as data. */
declare module "*.ttf" {
  const bytes: ArrayBuffer;
  export default bytes;
}
