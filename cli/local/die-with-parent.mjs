// Loaded into `wrangler dev`, which leads a process group of its own. Should the process that started it be
// killed outright, this ends the group, or workerd would live on and hold the port and the database.

const parent = Number(process.env.PERENNIAL_PARENT_PID);
const killGroup = () => process.kill(-process.pid, "SIGKILL");

setInterval(() => process.ppid === parent || killGroup(), 50).unref();
// Wrangler may notice first, by crashing on its closed output.
process.on("exit", () => process.ppid === parent || killGroup());
