"""Clusters, compare and experiments, and what all pages have in common."""

import re

from cases import sample
from playwright.sync_api import expect

from ptsched import solve


def test_changing_n_and_opening_one_cluster(visit):
    user = visit("/clusters?sample=clusters")
    user.reads("Proven ratio", "19/9")
    user.type("Clusters (N)", 6)
    result = solve(sample("clusters", 6))
    user.reads("Makespan", result.makespan)
    user.sees("ptsched's own")
    user.click("One cluster", "tab")
    user.type("Cluster", 2)
    user.sees("Cluster 2, piece 2 of 4")
    assert {box[0] for box in user.rectangles()} == set(result.schedule.jobs_on(1).tolist())
    user.click("How it was cut", "tab")
    expect(user.chart).to_contain_text("cut 3")
    user.type("Clusters (N)", 2)
    expect(user.chart).to_contain_text("9/8 of an equal share")
    user.click("Guarantee and practice", "tab")
    user.sees("buys a worst-case guarantee")


def test_comparing_marks_a_clicked_job_and_proves_the_optimum(visit):
    user = visit("/compare")
    box = user.chart.locator(".bartext", has_text="J13").first
    box.scroll_into_view_if_needed()
    box.click(force=True)
    user.sees("J13 starts at")
    expect(user.chart.locator('.scatterlayer path[style*="stroke-width: 3px"]')).to_have_count(3)

    user.click("60 s", "radio")
    user.click("Prove the optimum")
    expect(
        user.page.get_by_label("took the makespan to 39 and the lower bound to 39")
    ).to_be_visible()


def test_experiments_hand_their_cases_on(visit):
    user = visit("/experiments")
    assert user.download("Results as CSV").startswith(b"jobs,seed,milliseconds\n5000,0,")
    user.click("Quality", "tab")
    user.click("Open the worst case")
    user.sees("Generated jobs")
    user.click("Experiments", "link")
    user.click("Hunt a bad case", "tab")
    user.click("2 s", "radio")
    user.click("Hunt a bad case")
    user.sees(re.compile("^Worst case found$"))
    user.click("Open it in the walkthrough")
    user.sees("A hunted case")


def test_pages_open_drawn_and_described_on_a_dark_phone(visit):
    user = visit(dark=True)
    for name in ("Clusters", "Compare", "Experiments", "Schedule"):
        user.page.set_viewport_size({"width": 1366, "height": 768})
        user.click(name, "link")
        user.page.set_viewport_size({"width": 390, "height": 768})
        chart = user.page.get_by_test_id("stPlotlyChart").first
        expect(chart).to_have_attribute("aria-label", re.compile(r"\w+ \w+"))
        expect(chart.locator(".ytick text").first).to_have_css("fill", "rgb(242, 243, 247)")
        main = user.page.get_by_test_id("stMain")
        expect(main).to_have_js_property("scrollWidth", 390)
