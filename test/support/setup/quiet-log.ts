// Handing each request's log line to the test runner costs more than the request. Errors still show.
const print = console.log;
console.log = (...values) => String(values[0]).startsWith('{"level":"info"') || print(...values);
