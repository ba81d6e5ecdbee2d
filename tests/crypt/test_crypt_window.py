"""From the temple to the Crypt by the menu, and from a tablet to its lesson by one key."""

WORLD = "game.session.world"


def test_the_menu_opens_the_crypt_and_a_woken_tablet_its_lesson(desktop):
    with desktop.start("--size", "320x240", "--quality", "low") as running:
        running.key("Escape")  # which leaves the title for the menu
        labels = running.ask("[item.label for item in game.screen.menu.page.items]")
        running.key(*["Up"] * (len(labels) - labels.index("Enter the Crypt")), "Return")
        running.until(f"{WORLD}.level.name.endswith('crypt.glb')")
        tablet = f"{WORLD}.level.all('tablet')[1]"
        running.ask(f"{WORLD}.machinery.settle({{{tablet}.text('of')}})")
        running.ask(f"{WORLD}.teleport({tablet}.pose.apply((0, -1.2, 1)), 0.0)")
        running.settle()
        running.key("l")
        assert running.until("game.lectern.presenter and game.lectern.presenter.course.name") == "double-cover"
        assert not running.ask("game.lectern.presenter.course.in_index")
