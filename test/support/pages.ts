/** Opens a page in a browser or a context. Its waits have a limit that only a hang reaches, even on a busy machine. */
export async function newPage(browser) {
  const page = await browser.newPage();
  page.setDefaultTimeout(240_000);
  return page;
}
