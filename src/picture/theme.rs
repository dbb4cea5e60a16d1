//! The map's two sets of quiet colours.

use super::ground::Feature;
use crate::picture::colours::{self, COLOURS, Rgb};

pub struct Theme {
    pub ground: &'static str,
    land: &'static str,
    park: &'static str,
    water: &'static str,
    lane: &'static str,
    street: &'static str,
    rail: &'static str,
    pub faint_text: &'static str,
    /// Between the faint and the plain, for small print that must be read.
    pub quiet_text: &'static str,
    pub park_text: &'static str,
    pub water_text: &'static str,
    pub text: &'static str,
    pub background: &'static str,
    pub hired: [Rgb; COLOURS],
    pub idle: Rgb,
    pub stranded: Rgb,
    pub warning: &'static str,
    pub refusal: &'static str,
    pub money: &'static str,
    pub is_dark: bool,
}

const LIGHT: Theme = Theme {
    ground: "#eff0ee",
    land: "#e7e8e6",
    park: "#dbe8d5",
    water: "#cbdfec",
    lane: "#f8f8f7",
    street: "#ffffff",
    rail: "#c4c6c9",
    faint_text: "#767d87",
    quiet_text: "#566173",
    park_text: "#66835f",
    water_text: "#5c83a0",
    text: "#1b2330",
    background: "#ffffff",
    hired: colours::LIGHT.hired,
    idle: colours::LIGHT.idle,
    stranded: [40, 46, 58],
    warning: "#f2b632",
    refusal: "#bf2630",
    money: "#8a5a00",
    is_dark: false,
};

const DARK: Theme = Theme {
    ground: "#14181e",
    land: "#181d24",
    park: "#18271f",
    water: "#162a3a",
    lane: "#20262f",
    street: "#2a313c",
    rail: "#3a424e",
    faint_text: "#7f8a99",
    quiet_text: "#a3adbb",
    park_text: "#668a72",
    water_text: "#5f8aac",
    text: "#e8ebf0",
    background: "#10141a",
    hired: colours::DARK.hired,
    idle: colours::DARK.idle,
    stranded: [232, 235, 240],
    warning: "#c9911a",
    refusal: "#ff9494",
    money: "#eec160",
    is_dark: true,
};

impl Theme {
    pub fn of(is_dark: bool) -> &'static Self {
        if is_dark { &DARK } else { &LIGHT }
    }

    pub fn colour_of(&self, feature: Feature) -> &'static str {
        match feature {
            Feature::Land => self.land,
            Feature::Park => self.park,
            Feature::Water => self.water,
            Feature::Lane => self.lane,
            Feature::Street => self.street,
            Feature::Rail => self.rail,
        }
    }
}
