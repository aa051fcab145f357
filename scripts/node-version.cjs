// Stops on a Node that is too old, before its faults can look like the user's. The command and the
// build both start with this, so it keeps to syntax that an old Node reads.
{
  const [major, minor] = process.versions.node.split('.').map(Number);
  // The newest function in use is zlib.crc32, of 20.15 and 22.2. Only the tests need more.
  if (!(major > 22 || (major === 22 && minor >= 2) || (major === 20 && minor >= 15))) {
    console.error(
      `error: ogonek cannot run on Node ${process.versions.node} (${process.execPath}). ` +
        'Install Node 20.19+, 22.20+ or 24.12 and later.',
    );
    process.exit(2);
  }
}
