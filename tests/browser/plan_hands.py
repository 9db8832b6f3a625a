"""A user's hands in the plan editor."""

from playwright.sync_api import expect


class Hands:
    """Points are in metres. The editor says where they lie on the screen."""

    def __init__(self, page):
        self.page = page

    def pixel(self, point):
        script = """async point => {
            const loaded = performance.getEntriesByType("resource");
            const address = loaded.find(one => one.name.includes("plan/viewport"));
            const { canvas, toScreen } = await import(address.name), box = canvas.getBoundingClientRect();
            const [x, y] = toScreen(point);
            return [box.left + x, box.top + y];
        }"""
        return self.page.evaluate(script, list(point))

    def click(self, point, **options):
        self.page.mouse.click(*self.pixel(point), **options)

    def drag(self, start, end):
        start, end = self.pixel(start), self.pixel(end)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def field(self, label):
        return self.page.get_by_label(label).filter(visible=True).first

    def enter(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")

    def saved(self):
        expect(self.page.locator("#save-status")).to_have_text("Saved")
